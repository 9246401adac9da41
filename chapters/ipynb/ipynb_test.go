package ipynb_test

import (
	"encoding/binary"
	"fmt"
	"os/exec"
	"strings"
	"testing"
	"unicode/utf16"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/cahier-go/cahier/chapters/ipynb"
	"github.com/cahier-go/cahier/lib/textin"
)

func sample() *ipynb.Notebook {
	n := &ipynb.Notebook{Cells: []ipynb.Cell{
		{Type: ipynb.Markdown, Source: "# Café <b>\n\n$a_1 * b_2$", Attachments: []byte(`{"a.png":{"image/png":"AAAA"}}`)},
		{Type: ipynb.Code, Source: "x := 1\nx", ID: "not valid!", ExecutionCount: 3, Outputs: []ipynb.Output{
			{Type: ipynb.Stream, Name: "stdout", Text: "a\nb\n"},
			{Type: ipynb.DisplayData, Data: map[string]string{"text/plain": "1\n2", "image/png": "AAAA", "application/json": `{"a":1}`}},
			{Type: ipynb.ExecuteResult, Data: map[string]string{"text/plain": "1"}},
			{Type: ipynb.Error, Name: "Panic", Text: "no"},
		}},
		{Type: ipynb.Code}, {Type: ipynb.Code}, {Type: ipynb.Raw, Source: "raw"},
	}}
	n.Metadata.Set("theirs", map[string]int{"kept": 1})
	return n
}

func marshal(t testing.TB, n *ipynb.Notebook) string {
	data, err := n.Marshal()
	require.NoError(t, err)
	return string(data)
}

func TestJupyterValidatesAndRewritesTheSameBytes(t *testing.T) {
	ours := marshal(t, sample())
	python := exec.Command("/usr/bin/python3", "-X", "utf8", "-W", "error", "-c", `
import json, sys, nbformat
text = sys.stdin.read()
nbformat.validate(json.loads(text))
print(nbformat.writes(nbformat.reads(text, 4)))`)
	python.Stdin = strings.NewReader(ours)
	theirs, err := python.CombinedOutput()
	require.NoError(t, err, "%s", theirs)
	assert.Equal(t, string(theirs), ours)
}

func TestReadsAFileHoweverItWasSaved(t *testing.T) {
	plain := marshal(t, sample())
	wide, err := binary.Append(nil, binary.LittleEndian, utf16.Encode([]rune("\uFEFF"+plain)))
	require.NoError(t, err)
	for name, data := range map[string]string{
		"plain": plain, "marked": "\uFEFF" + plain, "UTF-16": string(wide),
		"CRLF": strings.ReplaceAll(plain, "\n", "\r\n"), "Windows-1252": strings.ReplaceAll(plain, "é", "\xe9"),
	} {
		text, err := textin.Decode(name, []byte(data))
		require.NoError(t, err)
		n, err := ipynb.Read(text)
		require.NoError(t, err)
		assert.Equal(t, plain, marshal(t, n), name)
	}
}

func TestACutFileKeepsItsWholeCells(t *testing.T) {
	plain := strings.TrimSpace(marshal(t, sample()))
	for end := 1; end < len(plain); end++ {
		n, err := ipynb.Read(textin.FromString(plain[:end]))
		require.ErrorIs(t, err, ipynb.ErrTruncated, "at %d", end)
		require.Len(t, n.Cells, strings.Count(plain[:end], "\n  }")-strings.Count(plain[:end], "1\n  }"))
	}
}

func TestErrorsGiveLineAndCause(t *testing.T) {
	for body, want := range map[string]string{
		"":                                 "the file is empty",
		"<html>":                           "n.ipynb:1: this is not a notebook",
		"{}":                               `it has no "cells"`,
		`{"cells": 3}`:                     `"cells" is not a list`,
		`{"worksheets": [], "nbformat":3}`: "in format 3",
		"{\"cells\": [\n\n{,}]}":           "n.ipynb:3:2: the notebook is damaged",
		"{\"cells\": [\n<<<<<<< HEAD\n]}":  "merge conflict",
		"{\"cells\": [\n{\"source\": 3}]}": "n.ipynb:2:",
		`{"cells": [` + strings.Repeat("{},", ipynb.MaxCells) + "{}]}": "more than 10000 cells",
		"{\"cells\": [\n{“source”: 3}]}":                               "curly quote",
		`{"cells": [{"outputs": [` + strings.Repeat("{},", 1e6):        "1000000 entries",
		`{"cells": [{"source": [` + strings.Repeat(",", 8e6+1):         "8000000 values",
		"{" + strings.Repeat(" ", 64<<20):                              "64 MiB",
		`{"x": ` + strings.Repeat("[", 1e6) + "]}":                     "depth",
	} {
		n, err := ipynb.Read(textin.Text{Name: "n.ipynb", Body: body})
		assert.ErrorContains(t, err, want)
		assert.Nil(t, n)
	}
}

func FuzzRead(f *testing.F) {
	f.Add(marshal(f, sample()))
	f.Add(`{"cells":[{"cell_type":"code","source":null,"outputs":[{"data":{"a":1}}]}]}`)
	f.Fuzz(func(t *testing.T, body string) {
		n, err := ipynb.Read(textin.FromString(body))
		if err != nil {
			require.ErrorAs(t, err, new(*textin.Error))
			return
		}
		again, err := ipynb.Read(textin.FromString(marshal(t, n)))
		require.NoError(t, err)
		require.Len(t, again.Cells, len(n.Cells))
		for i, cell := range n.Cells {
			require.Equal(t, cell.Source, again.Cells[i].Source)
		}
	})
}

func ExampleRead() {
	n, _ := ipynb.Read(textin.FromString(`{"cells": [{"cell_type": "code", "source": ["x := 1\n", "x"]}]}`))
	fmt.Printf("%s %q\n", n.Cells[0].Type, n.Cells[0].Source)
	// Output: code "x := 1\nx"
}
