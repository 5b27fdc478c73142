<% extends "page.typ" %>
<% block kind %><< say("page.solution") >><% endblock %>
