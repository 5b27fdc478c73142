<% extends "page.typ" %>
<% block kind %><< say("page.feedback") >><% endblock %>
