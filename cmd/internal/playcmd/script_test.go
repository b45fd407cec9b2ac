package playcmd_test

import (
	"testing"

	"github.com/vtcl-go/vtcl/cmd/internal/command"
	"github.com/vtcl-go/vtcl/cmd/internal/picture/render"
	"github.com/vtcl-go/vtcl/cmd/internal/playcmd"
	"github.com/vtcl-go/vtcl/cmd/internal/scripttest"
)

func TestMain(m *testing.M) {
	render.WorkIfAsked()
	scripttest.Main(m, command.Root, playcmd.Root)
}

func TestScripts(t *testing.T) { scripttest.Run(t, "play") }
