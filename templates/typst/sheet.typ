<% extends "page.typ" %>
<% block instructions %>
#block(above: 4mm, text(9pt)[
<% if due %>
#strong[<< say("page.due") >>] << due >>

<% endif %>
<< instructions >>
])
<% endblock %>
