@echo off
rem Installs what is missing, then runs pytest on every core with these arguments.
setlocal
cd /d "%~dp0.."
where py >nul 2>nul && (set "PYTHON=py -3") || (set "PYTHON=python")
%PYTHON% scripts\bootstrap.py test -m pytest -n auto --maxprocesses 8 --dist loadfile --no-loadscope-reorder %*
