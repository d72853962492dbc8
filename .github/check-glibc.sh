#!/usr/bin/env bash
# Checks that a program for Linux runs on an old glibc, and takes from it the functions that its speed depends on.
# The linker has plain copies of some of them, which it could use without a word.
#
#   .github/check-glibc.sh PROGRAM VERSION
set -euo pipefail
program=$1 oldest=$2

imports=$(nm --dynamic --undefined-only "$program")
for function in malloc memcpy memmove memset; do
  if ! grep -q " $function@GLIBC_" <<<"$imports"; then
    echo "error: $program does not take $function from glibc" >&2
    exit 1
  fi
done

needed=$({ echo "$oldest" && sed -n 's/.*@GLIBC_//p' <<<"$imports"; } | sort --version-sort | tail -n 1)
if [[ $needed != "$oldest" ]]; then
  echo "error: $program needs glibc $needed, which is newer than $oldest" >&2
  exit 1
fi
