package job

import (
	"context"
	"strings"

	"github.com/vtcl-go/vtcl/model/store"
)

// export writes the model as it is after some steps. That of no step needs no
// sound script.
func (j *job) export(ctx context.Context) error {
	options := store.SaveOptions{ModelsOnly: true}
	var models *store.Store
	if j.Input.At == 0 {
		opened, _, err := j.open(ctx)
		if err != nil {
			return err
		}
		models = opened
	} else {
		r, err := j.replay(ctx)
		if err != nil {
			return err
		}
		defer r.thread.Close()
		models, options.Roots = r.models, r.program.Roots()
	}
	var text strings.Builder
	warnings, err := models.Write(ctx, &text, "model."+j.Input.Format, options)
	if j.report(warnings); err == nil {
		j.reply.Export = new(text.String())
	}
	return err
}
