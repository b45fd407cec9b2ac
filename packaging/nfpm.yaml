# The Debian package. packaging/build runs nfpm in a folder that has bin/ and share/.
name: vtcl
version: ${VTCL_VERSION}
arch: ${VTCL_ARCH}
section: devel
priority: optional
maintainer: ${VTCL_MAINTAINER}
description: |
  interpreter for the VTCL graph transformation language
  vtcl runs programs in VTCL, the language of VIATRA2, on EMF models. It comes
  with tools for script writers, a playground and a course.
umask: 0o022
contents:
  - src: bin/*
    dst: /usr/bin/
  - src: share/man/*
    dst: /usr/share/man/man1/
  - src: share/completions/vtcl.bash
    dst: /usr/share/bash-completion/completions/vtcl
  - src: share/completions/vtcl.zsh
    dst: /usr/share/zsh/vendor-completions/_vtcl
  - src: share/completions/vtcl.fish
    dst: /usr/share/fish/vendor_completions.d/vtcl.fish
  - src: share/doc
    dst: /usr/share/doc/vtcl
    type: tree
