<% extends "page.typ" %>
<% block footer %><< title >><% endblock %>
