<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-skein+json">
    <comment>Skein scenario</comment>
    <comment xml:lang="es">escenario de Skein</comment>
    <comment xml:lang="ja">Skein シナリオ</comment>
    <sub-class-of type="application/json"/>
    <generic-icon name="org.skein.Skein"/>
    <glob pattern="*.skein"/>
    <!-- Sharing the ending makes the desktop look inside. Other JSON files keep their own type,
         whose pattern weighs 50. -->
    <glob pattern="*.json" weight="40"/>
    <magic priority="80">
      <match type="string" offset="0:256" value='"format": "skein"'/>
      <match type="string" offset="0:256" value='"format":"skein"'/>
    </magic>
  </mime-type>
</mime-info>
