<?xml version="1.0" encoding="utf-8"?>
<formats{% if shown %} id="{{ shown.number }}"{% endif %}>
  {% for one in downloads %}
  <format name="{{ one.name }}" type="{{ one.media_type }}"/>
  {% endfor %}
</formats>
