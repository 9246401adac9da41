package model_test

import (
	"context"
	"fmt"
	"slices"

	"github.com/cahier-go/cahier/lib/model"
)

func Example() {
	m := model.New()
	x, y := m.Int("x", 1, 9), m.Int("y", 1, 9)
	m.Post(model.Eq(model.Sum(x, y), 10), model.Product(x, y, 21), model.Lt(x, y))
	r, _ := model.Solve(context.Background(), m, model.Options{})
	fmt.Println(r.Status, r.Solution)
	// Output: sat x = 3, y = 7
}

func ExampleMaximise() {
	m := model.New()
	take := m.Ints("take", 4, 0, 1)
	m.Post(model.Le(model.Dot([]int{5, 4, 6, 3}, take), 10))
	r, _ := model.Maximise(context.Background(), m, model.Dot([]int{10, 40, 30, 50}, take), model.Options{})
	fmt.Println(r.Status, r.Objective, r.Solution.Values(take))
	// Output: optimal 90 [0 1 0 1]
}

func ExampleModel_Set() {
	m := model.New()
	a, b := m.Set("a", model.Range(1, 3)), m.Set("b", model.Range(2, 4))
	m.Post(model.Disjoint(a, b), model.Eq(a.Card(), 2), model.Eq(b.Card(), 2), model.Member(3, a))
	r, _ := model.Solve(context.Background(), m, model.Options{})
	fmt.Println(r.Solution)
	// Output: a = {1, 3}, b = {2, 4}
}

func ExampleCustom() {
	m := model.New()
	x := m.Int("x", 1, 6)
	m.Post(model.Custom(model.Definition{
		Name:  "Even",
		Vars:  []model.Var{x},
		Holds: func(values []int) bool { return values[0]%2 == 0 },
	}))
	r, _ := model.Solve(context.Background(), m, model.Options{Find: model.All})
	fmt.Println(r.Solutions)
	// Output: [x = 2 x = 4 x = 6]
}

// Element narrows both ways: the limit on the price removes choices.
func ExamplePropagate() {
	m := model.New()
	choice, price := m.Int("choice", 0, 4), m.Int("price", 0, 10)
	m.Post(model.Element(choice, []int{12, 7, 30, 9, 7}, price))
	f, _ := model.Propagate(context.Background(), m)
	fmt.Println(slices.Collect(f.Domain(choice).All()), slices.Collect(f.Domain(price).All()))
	// Output: [1 3 4] [7 9]
}
