// Host is the worker that loads each cell as a plugin.
package main

import (
	"fmt"
	"plugin"

	"github.com/cahier-go/cahier/kernel/worker"
	"github.com/cahier-go/cahier/kernel/worker/rt"
	"github.com/cahier-go/cahier/render/views"
)

func main() { worker.Serve(load, views.Bundle) }

func load(_, file string) (rt.Unit, error) {
	opened, err := plugin.Open(file)
	if err != nil {
		return rt.Unit{}, err
	}
	symbol, err := opened.Lookup("Unit")
	if err != nil {
		return rt.Unit{}, err
	}
	unit, ok := symbol.(func() rt.Unit)
	if !ok {
		return rt.Unit{}, fmt.Errorf("%s holds no cell", file)
	}
	return unit(), nil
}
