package engine

import (
	"context"
	"fmt"
	"os"

	"github.com/cahier-go/cahier/internal/atomicfile"
	"github.com/cahier-go/cahier/kernel/build"
	"github.com/cahier-go/cahier/kernel/cell"
)

// Config is what sessions and programs are made with. Its zero value works.
type Config struct {
	// Progress is told of slow set-up work, such as the first build.
	Progress func(line string)
	// Packages are further packages, which cells use without an import.
	Packages []Package
	// Notebooks returns the code cells of notebooks that are likely to be run. A
	// session that finds itself in one builds the next cells in the background.
	Notebooks func() [][]string
	// Offline refuses packages from other modules.
	Offline bool
	// Plain leaves the views out of a Program, which then links faster and shows
	// values as text.
	Plain bool
}

// A Package is Go source, by file name. It may import the standard library,
// Cahier's packages for cells, and the other Packages of its Config.
type Package struct {
	Path  string
	Files map[string][]byte
}

// Setup describes how this machine runs cells.
type Setup struct {
	Go, Version string
	Cache       string
	Plugins     bool
	NoPlugins   string // why not, if cells are run by replay instead
}

// Examine finds the toolchain, and builds nothing.
func Examine(ctx context.Context) (Setup, error) {
	t, err := build.Find(ctx)
	if err != nil {
		return Setup{}, err
	}
	return Setup{Go: t.Go, Version: t.Version, Cache: t.CacheDir, Plugins: t.NoPlugins == "", NoPlugins: t.NoPlugins}, nil
}

// Prepare builds what a first session would otherwise wait for.
func Prepare(ctx context.Context, config Config) error {
	toolchain, err := build.Find(ctx)
	if err != nil {
		return err
	}
	b, err := openSessionBuilder(ctx, toolchain, config)
	if err != nil {
		return err
	}
	if b.host == "" {
		_, err = b.program(ctx, nil, false)
		return err
	}
	b.buildFirstCells(ctx, config, func() bool { return true })
	return nil
}

// BuildMain builds an ordinary program from source, without the network.
func BuildMain(ctx context.Context, config Config, main Package, executable string) error {
	config.Offline = true
	b, err := openStaticBuilder(ctx, config)
	if err != nil {
		return err
	}
	built, err := b.library.Program(ctx, main.Files)
	if err != nil {
		return err
	}
	data, err := os.ReadFile(built)
	if err != nil {
		return err
	}
	return atomicfile.Write(executable, data, 0o755)
}

// A builder turns cells into code that a worker can run.
type builder struct {
	library  *build.Library
	importer *importer
	host     string // the worker that loads plugins; empty if there is none
}

func openBuilder(ctx context.Context, toolchain *build.Toolchain, mode build.Mode, config Config) (*builder, error) {
	library, err := toolchain.Open(ctx, mode, config.Progress)
	if err != nil {
		return nil, err
	}
	library.Offline = config.Offline
	for _, p := range config.Packages {
		library.Add(build.Source{Path: p.Path, Files: p.Files})
	}
	return &builder{library: library, importer: newImporter(library, config.Packages)}, nil
}

func openStaticBuilder(ctx context.Context, config Config) (*builder, error) {
	toolchain, err := build.Find(ctx)
	if err != nil {
		return nil, err
	}
	return openBuilder(ctx, toolchain, build.Static, config)
}

// openSessionBuilder uses plugins where it can. A C compiler that is there but
// does not work is found out here, and is then as good as none.
func openSessionBuilder(ctx context.Context, toolchain *build.Toolchain, config Config) (*builder, error) {
	if toolchain.NoPlugins != "" {
		return openBuilder(ctx, toolchain, build.Static, config)
	}
	b, err := openBuilder(ctx, toolchain, build.Plugin, config)
	if err == nil {
		b.host, err = b.library.Host(ctx)
	}
	if err == nil || ctx.Err() != nil {
		return b, err
	}
	b, staticErr := openBuilder(ctx, toolchain, build.Static, config)
	if staticErr == nil && config.Progress != nil {
		config.Progress("Plugins could not be built, so cells run by replay. The cause: " + err.Error())
	}
	return b, staticErr
}

// plan translates a cell. A fault of the translator must not cost the user the
// session, nor a grader the class.
func (b *builder) plan(ctx context.Context, state *cell.State, source *cell.Source) (_ *cell.Plan, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = newError(SetupError, fmt.Sprint("Cahier could not translate this cell: ", cause),
				"This is a fault in Cahier. Nothing was changed; please report it, with the cell.")
		}
	}()
	return state.Plan(source, b.importer.under(ctx))
}

func (b *builder) add(unit *cell.Unit) {
	if unit.Storage != nil {
		b.add(unit.Storage)
	}
	b.library.Add(build.Source{Path: unit.Path, Files: map[string][]byte{"cell.go": unit.Code}, Cell: true})
}
