@echo off
rem Installs what is missing, then runs `sspgame` with these arguments. Without any, it serves the game.
setlocal
set "PYTHONPATH=%~dp0.."
where py >nul 2>nul && (set "PYTHON=py -3") || (set "PYTHON=python")
%PYTHON% "%~dp0bootstrap.py" - -m sspgame %*
