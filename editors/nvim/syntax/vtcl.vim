" Syntax of VTCL. Its keywords are not reserved, so these are matches that a name
" with dots, such as Edge.source, can override: the last match defined wins.
if exists('b:current_syntax')
  finish
endif

syntax match vtclVariable /\v<(\u\w*|_)>/
syntax match vtclType /\v<\u\w*\ze\s*\(/
syntax match vtclKeyword /\v<(namespace|import|machine|rule|pattern|shareable|gtrule|asmfunction|precondition|postcondition|action|in|out|inout|below|or|neg|find|check|apply|with|do|xor)>/
syntax match vtclStatement /\v<(skip|fail|update|call|seq|parallel|random|let|if|else|try|iterate|choose|forall)>/
syntax match vtclBuiltin /\v<(print|println|log|new|delete|copy|move|rename|set(Value|From|To|Multiplicity|Aggregation|Inverse)|entity|relation|(instance|type|subtype|supertype)Of|name|value|fqn|ref|source|target|multiplicity|aggregation|inverse|to(String|Integer|Double|Boolean|Multiplicity))\ze\s*\(/
syntax match vtclConstant /\v<(true|false|undef|(one|many)_to_(one|many)|(delete|move)_content|(copy|skip)_boundary_edges)>/
syntax match vtclNumber /\v<\d+(\.\d+)?([eE][-+]?\d+)?>/
syntax match vtclQuoted /\v'([^'\\]|\\.)*'/
syntax match vtclPath /\v(<\h\w*|'([^'\\]|\\.)*')(\.(\h\w*|'([^'\\]|\\.)*'))+/
syntax match vtclAnnotation /\v\@\w+/
syntax match vtclEscape /\v\\(u\x{4}|\o{1,3}|["'\\ntbrf])/ contained
syntax region vtclString start=/"/ skip=/\\./ end=/"\|$/ contains=vtclEscape
syntax region vtclComment start="//" end="$" contains=@Spell
syntax region vtclComment start="/\*" end="\*/" contains=@Spell
syntax sync ccomment vtclComment minlines=50

highlight default link vtclVariable Identifier
highlight default link vtclType Type
highlight default link vtclPath Type
highlight default link vtclKeyword Keyword
highlight default link vtclStatement Statement
highlight default link vtclBuiltin Function
highlight default link vtclConstant Constant
highlight default link vtclNumber Number
highlight default link vtclAnnotation PreProc
highlight default link vtclEscape SpecialChar
highlight default link vtclString String
highlight default link vtclComment Comment

let b:current_syntax = 'vtcl'
