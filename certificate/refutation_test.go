package certificate

import "testing"

// diamond adds the labels 6, 7 and 8 to relayProof, to which no move leads. Routes go from start by 6 to 7, and on to the goal.
// Each of the last two hops is free if it uses "fast", and else costs 2. So base is 22, and the limit is < 24.
const diamond = "handovers anywhere|objective deadline 10|status optimal|leg 'slow' 's' 't' 8|leg 'fast' 't'" +
	"|units 1 1 1|depth 'fast' 1" +
	"|held 't' 'fast' 10 0 10 0|lane 's' 't' 'fast' 12 4 24 12 4 24|lane 's' 't' 'slow' 8 0 24 8 0 24 'fast'" +
	"|held 's' 'slow' 0 24 0 24 'fast'|lies 's' 0 24 0 24" +
	"|lies 's' 0 22 0 22|lies 't' 0 0 0 0|lies 's' 0 22 0 22" +
	"|link 1 0 0|link 2 1 0|link 3 2 0 'fast'|link 4 3 0|link 5 4 0" +
	"|link 6 7 0 'fast'|link 7 0 0 'fast'"

// The stops are the variables 1 to 4, and the steps 5 to 9. Those with a cost stand for links that are not there.
const diamondSteps = "|stop start|stop 6|stop 7|stop 0" +
	"|step 6 7 0 'fast'|step 6 7 2|step 7 0 0 'fast'|step 7 0 2|step start 6 0"

const diamondSites = "|site 'fast' 5|site 'fast' 7|capacity 'fast'"

func TestReductions(t *testing.T) {
	for records, want := range map[string]string{
		"":                           "the links still have a route",
		"|bypass 7":                  "valid",
		"|bypass 6|trim|bypass 7":    "valid",
		"|forget 'fast'|bypass 7":    "the links still have a route",
		"|forget 'slow'|bypass 7":    "valid",
		"|bypass 0":                  "not the number of a label",
		"|bypass start":              "expected digits",
		"|twin start 8 6":            "no link from 8 to 7 beats the one from 6",
		"|twin start 6 6":            "another place",
		"|link 8 7 0|twin start 6 8": "no link from 6 to 7 beats the one from 8",

		"|link 8 7 0 'fast'" + diamondSteps:                     "do not beat every link from 8 to 7",
		"|link 8 7 0 'fast'|twin start 6 8" + diamondSteps:      "not finished",
		"|link 8 7 0 'fast'|twin start 6 8|twin start 8 6|trim": "the links still have a route",
		"|link 6 7 1|bypass 7":                                  "the links still have a route",
		"|link 6 7 2|bypass 7":                                  "valid",
	} {
		expectOutcome(t, relay, diamond+records, want)
	}
}

func TestRefutation(t *testing.T) {
	const head = diamond + diamondSteps + diamondSites
	for records, want := range map[string]string{
		head:                                "not finished",
		head + "|core 2 6 8":                "valid",
		head + "|core 1 6 8":                "the 23 that is paid",
		head + "|core 1 6 8|core 1 8 6":     "valid",
		head + "|core 3 6 8":                "less weight",
		head + "|core 0 6 8":                "above 0",
		head + "|core 1 6 6 8":              "must differ",
		head + "|core 2 6":                  "does not prove",
		head + "|harden 6|harden 8":         "valid",
		head + "|harden 6":                  "not finished",
		head + "|harden 5":                  "the limit admits",
		head + "|harden -6":                 "the limit admits",
		head + "|lemma -5 -7|lemma 9":       "not finished",
		head + "|lemma -5":                  "does not prove",
		head + "|lemma":                     "does not prove",
		head + "|lemma 12":                  "not the number of a variable",
		head + "|lemma -0":                  "not the number of a variable",
		head + "|count 1":                   "not the number of a core",
		head + "|site 'fast' 5":             "than it has uses",
		head + "|site 'slow' 5":             "than it has uses",
		head + "|site 'fast' 4":             "not the number of a step",
		head + "|exit 1 2|entry 4 3":        "not finished",
		head + "|exit 3 4":                  "not the number of a stop",
		head + "|entry 2 1":                 "not the number of a stop",
		head + "|step 6 7 0":                "cannot come here",
		diamond + diamondSteps + "|lemma 6": "does not prove",

		head + "|core 1 6 8|count 1|lemma -6 -8 12":         "not finished",
		head + "|core 1 6 8|count 1|harden 12|lemma -6 -8":  "not finished",
		head + "|core 1 6 8|count 1|lemma -6 -8":            "does not prove",
		head + "|core 1 6 8|count 1|count 1|lemma -6 -8 13": "does not prove",
		edited(t, head, "|capacity 'fast'", "|core 2 6 8"):  "does not prove",
		edited(t, head, "|stop start", ""):                  "the first stop must be start",
		edited(t, head, "|stop 0", ""):                      "the last stop must be the goal",
		edited(t, head, "|stop 0", "|stop 0|stop 8"):        "the goal must be the last stop",
		edited(t, head, "|stop 7", "|stop 6"):               "a stop already",
		edited(t, head, "6 7 2", "6 8 2"):                   "two different stops",
		edited(t, head, "6 7 2", "6 6 2"):                   "two different stops",
		edited(t, head, "6 7 2", "6 start 2"):               "no step may enter start",
		edited(t, head, "6 7 2", "6 7 -2"):                  "0 or more",
		edited(t, head, "step 6 7 0 'fast'", "step 6 7 1"):  "do not beat every link from 6 to 7",
		edited(t, head, "start 6 0", "start 6 0 'fast'"):    "do not beat every link from start to 6",
	} {
		expectOutcome(t, relay, records, want)
	}
}
