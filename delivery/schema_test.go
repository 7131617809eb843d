package delivery_test

import (
	"bytes"
	"context"
	"encoding/json"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"

	"github.com/handover/handover/delivery"
	"github.com/handover/handover/internal/testkit"
	"github.com/handover/handover/rational"
	"github.com/handover/handover/reduction"
	"github.com/handover/handover/sat"
	"github.com/handover/handover/solver"
)

// validator is for the published schema of this name. A strict one also refuses a field that the schema does not list.
func validator(name string, strict bool) func(document []byte) error {
	schema := testkit.Must(jsonschema.UnmarshalJSON(testkit.Open(testkit.Root("docs", "schemas", name+".schema.json"))))
	if strict {
		forbidOtherFields(schema)
	}
	compiler := jsonschema.NewCompiler()
	testkit.Must(0, compiler.AddResource(name, schema))
	compiled := compiler.MustCompile(name)
	return func(document []byte) error {
		return compiled.Validate(testkit.Must(jsonschema.UnmarshalJSON(bytes.NewReader(document))))
	}
}

func forbidOtherFields(schema any) {
	switch part := schema.(type) {
	case []any:
		for _, item := range part {
			forbidOtherFields(item)
		}
	case map[string]any:
		for _, item := range part {
			forbidOtherFields(item)
		}
		if part["type"] == "object" && part["properties"] != nil {
			part["additionalProperties"] = false
		}
	}
}

// sampleInstances have every optional field between them.
func sampleInstances() []*delivery.Instance {
	contradiction := &sat.Formula{Variables: 1, Clauses: []sat.Clause{{1}, {-1}}}
	drawn := testkit.AwkwardInstance()
	for i := range drawn.Nodes {
		drawn.Nodes[i].Position = &delivery.Position{X: float64(i) / 3, Y: -1}
	}
	instances := []*delivery.Instance{drawn, testkit.Must(reduction.Build(contradiction, reduction.Options{Epsilon: rational.New(1, 3)})).Instance}
	const stride = 9 // enough to meet every file of cases
	for i, c := range testkit.Cases() {
		if i%stride == 0 {
			instances = append(instances, c.Instance)
		}
	}
	return instances
}

// sampleResults have every status and every optional field between them.
func sampleResults(t *testing.T, in *delivery.Instance) (results []*delivery.Result) {
	stopped, stop := context.WithCancel(t.Context())
	stop()
	half := rational.New(1, 2)
	questions := []solver.Options{{}, {Objective: delivery.Front}, {Epsilon: half}, {HasDeadline: true}, {Threshold: &half, Decide: true}}
	if in.Terrain().IsPlain() {
		questions = append(questions, solver.Options{Epsilon: half, Algorithm: solver.SingleAgent})
	}
	for _, question := range questions {
		results = append(results, testkit.Must(solver.Solve(t.Context(), in, question)), testkit.Must(solver.Solve(stopped, in, question)))
	}
	return results
}

func TestRealOutputFitsTheSchemas(t *testing.T) {
	instance, result, schedule := validator("instance", true), validator("result", true), validator("schedule", false)
	for _, in := range sampleInstances() {
		if err := instance(testkit.Must(json.Marshal(in))); err != nil {
			t.Fatal(err)
		}
		for _, r := range sampleResults(t, in) {
			text := testkit.Must(json.Marshal(r))
			for _, fits := range []func([]byte) error{result, schedule} {
				if err := fits(text); err != nil {
					t.Fatalf("%s: %v", text, err)
				}
			}
		}
	}
}

func TestTheSchemasRefuseWhatTheReadersRefuse(t *testing.T) {
	const edge, agent = `{"from":1,"to":2,"length":1}`, `{"id":1,"start":1,"velocity":1,"weight":1}`
	file := func(edge, agent string) string {
		return `{"source":1,"target":2,"edges":[` + edge + `],"agents":[` + agent + `]}`
	}
	with := func(field, text string) string { return "{" + field + "," + text[1:] }
	in := testkit.Must(delivery.ReadInstance("g", bytes.NewReader([]byte(file(edge, agent)))))
	instance, schedule := validator("instance", false), validator("schedule", false)
	for text, good := range map[string]bool{
		file(edge, agent): true, file(`{"from":1,"to":"2","length":"7/3","back_length":"inf"}`, agent): true,
		file(`{"from":1,"to":2}`, agent): false, file(`{"from":1,"to":2,"length":-1}`, agent): false, file(`{"from":1,"to":2,"length":"far"}`, agent): false,
		file(edge, `{"id":1,"start":[1],"velocity":1,"weight":1}`): false, file(edge, `{"id":1,"start":1,"velocity":1,"weight":"inf"}`): false,
		file(`{"from":1,"to":2,"length":"-1"}`, agent): false, file(`{"from":1,"to":2,"length":"1/-2"}`, agent): false, file(`{"from":1,"to":2,"length":"1/0"}`, agent): false,
		file(`{"from":1,"to":2,"length":"-0"}`, agent): true, file(`{"from":1,"to":2,"length":"1e-3"}`, agent): true, file(`{"from":1,"to":2,"length":"1/10"}`, agent): true,
		file(edge, `{"id":1,"start":1,"velocity":0,"weight":1}`): false, file(edge, `{"id":1,"start":1,"velocity":"0.0","weight":1}`): false,
		file(edge, `{"id":1,"start":1,"velocity":1,"weight":1,"empty_velocity":"0/3"}`):     false,
		with(`"format":"handover-instance/1"`, file(`{"from":1,"to":2,"length":0}`, agent)): false, with(`"format":"handover-instance/2"`, file(`{"from":1,"to":2,"length":0}`, agent)): true,
		with(`"nodes":[{"id":1,"x":1}]`, file(edge, agent)): false, with(`"nodes":[1,1]`, file(edge, agent)): false,
		with(`"threshold":{"time":1,"energy":1,"value":1,"epsilon":1}`, file(edge, agent)): false, with(`"threshold":{"time":1,"energy":1,"value":1,"epsilon":"1.5"}`, file(edge, agent)): false,
		with(`"threshold":{"time":1,"energy":1,"value":1,"epsilon":"0.5"}`, file(edge, agent)): true,
	} {
		_, err := delivery.ReadInstance("g", bytes.NewReader([]byte(text)))
		if fits := instance([]byte(text)) == nil; fits != good || (err == nil) != good {
			t.Errorf("%s: the schema says %v, and the reader %v", text, fits, err)
		}
	}
	for text, good := range map[string]bool{
		`[{"agent":1,"to":{"node":2}}]`: true, `{"status":"infeasible"}`: true, `{"legs":[{"agent":"1","to":{"edge":[1,2],"offset":0.5}}]}`: true,
		`{}`: false, `[{"agent":1}]`: false, `[{"agent":1,"to":{"edge":[1,2]}}]`: false, `[{"agent":1,"to":{"edge":[1],"offset":0}}]`: false,
		`[{"agent":1,"to":{"node":2,"offset":1}}]`: false, `[{"agent":1,"to":{"edge":[1,2],"offset":"1/0"}}]`: false,
	} {
		_, err := delivery.ReadClaim("s", bytes.NewReader([]byte(text)), in)
		if fits := schedule([]byte(text)) == nil; fits != good || (err == nil) != good {
			t.Errorf("%s: the schema says %v, and the reader %v", text, fits, err)
		}
	}
}
