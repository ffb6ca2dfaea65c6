@echo off
rem Runs PanelLine from its unpacked archive. It needs Java 17 or later.
setlocal
set "JAVA=java"
if defined JAVA_HOME set "JAVA=%JAVA_HOME%\bin\java"
"%JAVA%" -version >nul 2>&1
if errorlevel 1 (
  echo PanelLine needs Java, version 17 or later. Install it, then try again. 1>&2
  exit /b 3
)
set "TUNING=-XX:TieredStopAtLevel=1 -XX:+UseSerialGC"
for %%c in (serve service) do if "%~1"=="%%c" set "TUNING=-XX:Tier4InvocationThreshold=30000 -XX:Tier4MinInvocationThreshold=4000 -XX:Tier4CompileThreshold=90000 -XX:Tier4BackEdgeThreshold=240000"
for %%c in (serve service) do for %%n in (1 2) do if "%~1 %NUMBER_OF_PROCESSORS%"=="%%c %%n" set "TUNING=-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=128m"
for %%c in (scan verify backup restore) do if "%~1"=="%%c" set "TUNING="
if "%~1"=="serve" echo Stop with Ctrl-C. Closing this window leaves only 5 s to power the panels down: see docs\windows.md. 1>&2
rem PanelLine writes UTF-8, so the console must show that while it runs.
set "PAGE="
for /f "tokens=*" %%a in ('chcp 2^>nul') do for %%b in (%%a) do set "PAGE=%%~nb"
chcp 65001 >nul 2>&1
"%JAVA%" %TUNING% -Dfile.encoding=UTF-8 -Dstdout.encoding=UTF-8 -Dstderr.encoding=UTF-8 --enable-native-access=ALL-UNNAMED %PANELLINE_JAVA_OPTS% "-Dpanelline.home=%~dp0." -jar "%~dp0lib\quarkus-run.jar" %*
set "CODE=%errorlevel%"
if defined PAGE chcp %PAGE% >nul 2>&1
exit /b %CODE%
