<?xml version="1.0" encoding="utf-8"?>
<feed xmlns="http://www.w3.org/2005/Atom" xml:lang="{{ visit.language }}">
  <id>{{ visit.absolute("/new") }}</id>
  <title>{{ _("New arrivals") }} · {{ library }}</title>
  <updated>{{ updated }}T12:00:00Z</updated>
  <author><name>{{ library }}</name></author>
  <link rel="self" type="application/atom+xml" href="{{ visit.absolute('/new.atom', lang=visit.text('lang')) }}"/>
  <link rel="alternate" type="text/html" href="{{ visit.absolute('/new') }}"/>
  {% for entry in entries %}
  <entry>
    <id>{{ entry.address }}</id>
    <title>{{ entry.title }}</title>
    <link rel="alternate" type="text/html" href="{{ entry.address }}"/>
    <updated>{{ entry.day }}T12:00:00Z</updated>
    {% for name in entry.authors %}
    <author><name>{{ name }}</name></author>
    {% endfor %}
    <summary>{{ entry.summary }}</summary>
  </entry>
  {% endfor %}
</feed>
