version: "2"
run:
  allow-parallel-runners: true
  build-tags: [packaging]
linters:
  default: standard
  enable:
    - depguard
    - errorlint
    - gocritic
    - misspell
    - nolintlint
    - revive
    - unconvert
    - unparam
    - usetesting
  settings:
    depguard:
      # Imports go one way; see docs/architecture.md.
      rules:
        model:
          files: ["${base-path}/model/**", "!$test"]
          deny:
            - pkg: github.com/vtcl-go/vtcl/internal/ast
            - pkg: github.com/vtcl-go/vtcl/interp
            - pkg: github.com/vtcl-go/vtcl/lang
            - pkg: github.com/vtcl-go/vtcl/matcher
            - pkg: github.com/vtcl-go/vtcl/stdlib
        matcher:
          files: ["${base-path}/matcher/**", "!$test"]
          deny:
            - pkg: github.com/vtcl-go/vtcl/internal/ast
            - pkg: github.com/vtcl-go/vtcl/interp
            - pkg: github.com/vtcl-go/vtcl/lang
            - pkg: github.com/vtcl-go/vtcl/stdlib
        lang:
          files: ["${base-path}/lang/**", "!$test"]
          deny:
            - pkg: github.com/vtcl-go/vtcl/interp
            - pkg: github.com/vtcl-go/vtcl/matcher
            - pkg: github.com/vtcl-go/vtcl/stdlib
    errcheck:
      # Messages to a terminal have nowhere to report their own failure.
      exclude-functions:
        - fmt.Fprint
        - fmt.Fprintf
        - fmt.Fprintln
issues:
  max-issues-per-linter: 0
  max-same-issues: 0
