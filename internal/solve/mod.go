package solve

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/cahier-go/cahier/lib/lp/mathprog"
	"github.com/cahier-go/cahier/lib/textin"
)

func init() {
	register(format{
		name: "mod", summary: "a model in GNU MathProg",
		extensions: []string{".mod", ".gmpl"}, algorithms: lpAlgorithms,
		flags: append([]Flag{
			{Name: "data", Usage: "read the data section from `FILE`"},
			{Name: "printf-files", Usage: "create the files to which printf writes, under the current folder", Switch: true},
		}, lpFlags...),
		sniff: modSniff, load: modLoad,
	})
}

func modSniff(head textin.Text) likelihood {
	_, words := lpFirstWords(head, '#')
	if strings.Contains(head.Body, ";") && (words["var"] || words["param"] || words["set"] && words["data;"]) {
		return certain
	}
	return unlike
}

func modLoad(req request) (run, error) {
	var data []textin.Text
	if path, given := req.flags["data"]; given {
		text, err := textin.ReadFile(path)
		if err != nil {
			return nil, err
		}
		data = append(data, spelt(text, "mod", req.warn))
	}
	program, err := mathprog.Read(context.Background(), req.text, data...)
	if err != nil {
		return nil, err
	}
	m, err := lpPrepare(req, program.Model)
	if err != nil {
		return nil, err
	}
	return func(ctx context.Context) (answer, error) {
		found, err := lpSolve(ctx, req, m)
		if err != nil {
			return answer{}, err
		}
		if ctx.Err() != nil { // the best so far still deserves its report, if that is quick
			var cancel context.CancelFunc
			ctx, cancel = context.WithTimeout(context.WithoutCancel(ctx), 100*time.Millisecond)
			defer cancel()
		}
		printed, err := program.Report(ctx, found.Result)
		if ctx.Err() != nil && errors.Is(err, ctx.Err()) {
			req.warn("the statements after \"solve\" were cut short")
		} else if err != nil {
			return answer{}, fmt.Errorf("%w (the model itself was solved: %v, objective %s)", err, found.Status, lpNumber(found.Objective))
		}
		modSaveFiles(req, printed.Files)
		return modAnswer(found, printed), nil
	}, nil
}

func modAnswer(found lpFound, printed mathprog.Printed) answer {
	a := found.answer()
	if printed.Output == "" {
		return a
	}
	a.more["output"] = printed.Output
	a.write = func(w io.Writer) { // the model's own report comes last, where it is seen
		found.write(w)
		fmt.Fprintf(w, "\n%s\n", strings.TrimSuffix(printed.Output, "\n"))
	}
	return a
}

// modSaveFiles writes only when asked to, since a model may be someone else's.
func modSaveFiles(req request, files map[string]string) {
	for _, name := range slices.Sorted(maps.Keys(files)) {
		switch {
		case !req.flags.on("printf-files"):
			req.warn("the model prints to the file %s: add --printf-files to create it", textin.Quote(name))
		case !filepath.IsLocal(name):
			req.warn("the file %s is outside the current folder, so it is not created", textin.Quote(name))
		default:
			if err := lpCreate(name, []byte(files[name])); err != nil {
				req.warn("%v", err)
			}
		}
	}
}
