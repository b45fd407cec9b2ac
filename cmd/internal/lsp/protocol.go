package lsp

// The types of the Language Server Protocol 3.17, with only the fields in use.

// Places and edits.
type (
	// A position counts lines and UTF-16 code units from 0.
	position struct {
		Line      int `json:"line"`
		Character int `json:"character"`
	}

	textRange struct {
		Start position `json:"start"`
		End   position `json:"end"`
	}

	location struct {
		URI   string    `json:"uri"`
		Range textRange `json:"range"`
	}

	textEdit struct {
		Range   textRange `json:"range"`
		NewText string    `json:"newText"`
	}

	workspaceEdit struct {
		Changes map[string][]textEdit `json:"changes"`
	}
)

// The start of a session.
type (
	initializeParams struct {
		RootURI          string            `json:"rootUri"`
		WorkspaceFolders []workspaceFolder `json:"workspaceFolders"`
		Options          struct {
			Metamodels []string `json:"metamodels"`
			Include    []string `json:"include"`
		} `json:"initializationOptions"`
		Capabilities struct {
			Workspace struct {
				DidChangeWatchedFiles struct {
					DynamicRegistration bool `json:"dynamicRegistration"`
				} `json:"didChangeWatchedFiles"`
			} `json:"workspace"`
		} `json:"capabilities"`
	}

	workspaceFolder struct {
		URI string `json:"uri"`
	}

	initializeResult struct {
		Capabilities capabilities `json:"capabilities"`
		ServerInfo   struct {
			Name string `json:"name"`
		} `json:"serverInfo"`
	}

	capabilities struct {
		TextDocumentSync struct {
			OpenClose bool `json:"openClose"`
			Change    int  `json:"change"`
			Save      bool `json:"save"`
		} `json:"textDocumentSync"`
		Completion struct {
			TriggerCharacters []string `json:"triggerCharacters"`
		} `json:"completionProvider"`
		Hover             bool `json:"hoverProvider"`
		Definition        bool `json:"definitionProvider"`
		References        bool `json:"referencesProvider"`
		DocumentHighlight bool `json:"documentHighlightProvider"`
		DocumentSymbol    bool `json:"documentSymbolProvider"`
		WorkspaceSymbol   bool `json:"workspaceSymbolProvider"`
		Formatting        bool `json:"documentFormattingProvider"`
		Rename            struct {
			Prepare bool `json:"prepareProvider"`
		} `json:"renameProvider"`
		SemanticTokens struct {
			Legend legend `json:"legend"`
			Full   bool   `json:"full"`
		} `json:"semanticTokensProvider"`
		Workspace struct {
			Folders struct {
				Supported           bool `json:"supported"`
				ChangeNotifications bool `json:"changeNotifications"`
			} `json:"workspaceFolders"`
		} `json:"workspace"`
	}

	legend struct {
		Types     []string `json:"tokenTypes"`
		Modifiers []string `json:"tokenModifiers"`
	}

	registrationParams struct {
		Registrations []registration `json:"registrations"`
	}

	registration struct {
		ID      string `json:"id"`
		Method  string `json:"method"`
		Options struct {
			Watchers []watcher `json:"watchers"`
		} `json:"registerOptions"`
	}

	watcher struct {
		Glob string `json:"globPattern"`
	}
)

// Notifications.
type (
	// syncParams are those of didOpen, didChange and didClose.
	syncParams struct {
		TextDocument   textDocument `json:"textDocument"`
		ContentChanges []struct {
			Range *textRange `json:"range"` // nil for the whole text
			Text  string     `json:"text"`
		} `json:"contentChanges"`
	}

	textDocument struct {
		URI     string `json:"uri"`
		Version int    `json:"version"`
		Text    string `json:"text"`
	}

	foldersParams struct {
		Event struct {
			Added   []workspaceFolder `json:"added"`
			Removed []workspaceFolder `json:"removed"`
		} `json:"event"`
	}

	diagnosticsParams struct {
		URI         string       `json:"uri"`
		Version     int          `json:"version"`
		Diagnostics []diagnostic `json:"diagnostics"`
	}

	diagnostic struct {
		Range    textRange     `json:"range"`
		Severity int           `json:"severity"`
		Code     string        `json:"code"`
		Source   string        `json:"source"`
		Message  string        `json:"message"`
		Related  []relatedInfo `json:"relatedInformation,omitempty"`
	}

	relatedInfo struct {
		Location location `json:"location"`
		Message  string   `json:"message"`
	}
)

// Questions and their answers.
type (
	// queryParams hold what any question about a document may give.
	queryParams struct {
		TextDocument textDocument `json:"textDocument"`
		Position     position     `json:"position"`
		NewName      string       `json:"newName"`
		Context      struct {
			IncludeDeclaration bool `json:"includeDeclaration"`
		} `json:"context"`
	}

	symbolParams struct {
		Query string `json:"query"`
	}

	markup struct {
		Kind  string `json:"kind"`
		Value string `json:"value"`
	}

	hover struct {
		Contents markup    `json:"contents"`
		Range    textRange `json:"range"`
	}

	highlight struct {
		Range textRange `json:"range"`
	}

	renameRange struct {
		Range       textRange `json:"range"`
		Placeholder string    `json:"placeholder"`
	}

	completionList struct {
		IsIncomplete bool             `json:"isIncomplete"`
		Items        []completionItem `json:"items"`
	}

	completionItem struct {
		Label         string   `json:"label"`
		Kind          int      `json:"kind"`
		Detail        string   `json:"detail,omitempty"`
		Documentation string   `json:"documentation,omitempty"`
		SortText      string   `json:"sortText"`
		TextEdit      textEdit `json:"textEdit"`
	}

	documentSymbol struct {
		Name           string           `json:"name"`
		Detail         string           `json:"detail,omitempty"`
		Kind           int              `json:"kind"`
		Range          textRange        `json:"range"`
		SelectionRange textRange        `json:"selectionRange"`
		Children       []documentSymbol `json:"children,omitempty"`
	}

	symbolInformation struct {
		Name      string   `json:"name"`
		Kind      int      `json:"kind"`
		Location  location `json:"location"`
		Container string   `json:"containerName,omitempty"`
	}

	semanticTokens struct {
		Data []int `json:"data"`
	}
)
