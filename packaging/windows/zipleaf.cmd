@echo off
rem The zipleaf command of an installed app. Put its folder on PATH.
"%~dp0..\app.asar.unpacked\node_modules\node\bin\node.exe" "%~dp0..\app.asar.unpacked\out\main\cli.js" %*
