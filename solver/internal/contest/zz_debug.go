package contest

import "os"

var Debug = os.Getenv("V") != ""
