<% include "style.typ" %>
#set document(title: [<< title >>])
// A name written in a set rule would keep Typst from reusing anything for the next student.
#set page(footer: faint[#context query(<footer>).map(found => found.value).join() #h(1fr) #context counter(page).display()])

<% block header %>
#grid(
  columns: (<% if logo %>auto, <% endif %>1fr, auto), column-gutter: 5mm, align: bottom,
  <% if logo %>
  [<< logo >>],
  <% endif %>
  [
    #set par(justify: false, spacing: 0.7em)
    << header >>

    << course >>

    #text(17pt, weight: "bold")[<< title >>]
  ],
  text(12pt, style: "italic")[<% block kind %><% endblock %>],
)
#block(above: 3mm, below: 3mm, line(length: 100%, stroke: 0.9pt))
<% endblock %>

<% block student %>
<% if code or student %>
#grid(
  columns: (1fr, auto, auto), column-gutter: 7mm, row-gutter: 1.8mm,
  faint[<< say("page.name") >>], <% if student_id %>faint[<< say("page.id") >>]<% else %>none<% endif %>, faint[<< say("page.code") if code else "" >>],
  <% if student %>[<< student >>]<% else %>box(width: 100%, height: 4mm, stroke: (bottom: 0.4pt))<% endif %>,
  [<< student_id >>], strong[<< code >>],
)
<% endif %>
<% endblock %>

<% block instructions %><% endblock %>

<% block body %>
<< body >>
<% endblock %>
#metadata[<% block footer %><< [student, code] | select | join(" · ") >><% endblock %>]<footer>
