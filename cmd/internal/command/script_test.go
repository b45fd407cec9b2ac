package command_test

import (
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/command"
	"github.com/vtcl-go/vtcl/cmd/internal/scripttest"
)

func TestMain(m *testing.M) { scripttest.Main(m, command.Root) }

func TestScripts(t *testing.T) { scripttest.Run(t, "cli") }
