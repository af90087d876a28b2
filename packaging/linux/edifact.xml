<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/edifact">
    <comment>EDIFACT interchange</comment>
    <comment xml:lang="de">EDIFACT-Übertragungsdatei</comment>
    <sub-class-of type="text/plain"/>
    <glob pattern="*.edi"/>
    <glob pattern="*.edifact"/>
  </mime-type>
</mime-info>
