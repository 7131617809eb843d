(* The theorems. Their statements use only the other files of this folder: the proofs are loaded, but not imported.
   A formula F comes with its declared number n of variables. *)
Require Import Model Counted Construction StarConstruction.
Require Layout Correct FewLegs.
Open Scope Q_scope.

(** * Layouts *)

(* A theorem about every valid layout covers those of the product, with any order of the docks. *)
Theorem layouts_valid n F : (satisfiable (prepare n F) <-> satisfiable F) /\
  valid (prepare n F) (compact_layout n F) /\ valid (prepare n F) (graded_layout n F).
Proof. exact (conj (Layout.prepare_sat n F) (conj (Layout.compact_valid n F) (Layout.graded_valid n F))). Qed.

(** * The least time, whether or not F is satisfiable *)

(* For any weights: so for compact, graded and paper, also as scaled for the combined objective. *)
Theorem least_time h F L w : valid F L -> least_time_is h (chain F L w) (Tstar L).
Proof. exact (Correct.least_time h F L w). Qed.

Theorem geometric_least_time h C F L : valid F L -> (0 < C)%nat -> least_time_is h (geometric_of C F L) (geometric_time C L).
Proof. exact (Correct.geometric_least_time h C F L). Qed.

Theorem star_least_time n F : least_time_is Anywhere (star n F) (star_time (star_levels n F) (star_goal n F)).
Proof. exact (Correct.star_least_time n F). Qed.

(** * Graded weights *)

(* For any order of the docks, and any number of spare slots. *)
Theorem chain_correct F L : valid F L ->
  (meets (chain F L (graded_weight L)) (Tstar L) (Estar L) <-> satisfiable F).
Proof. exact (Correct.chain_correct F L). Qed.

Theorem chain_correct_at_nodes F L : valid F L ->
  (meets_at_nodes (chain F L (graded_weight L)) (Tstar L) (Estar L) <-> satisfiable F).
Proof. exact (Correct.chain_correct_with AtNodes F L). Qed.

Theorem compact_correct n F :
  meets (compact n F) (Tstar (compact_layout n F)) (Estar (compact_layout n F)) <-> satisfiable F.
Proof. exact (Correct.compact_correct n F). Qed.

Theorem graded_correct n F :
  meets (graded n F) (Tstar (graded_layout n F)) (Estar (graded_layout n F)) <-> satisfiable F.
Proof. exact (Correct.graded_correct n F). Qed.

(** * The combined objective, in both handover models *)

Theorem scaled_weights_correct h eps F L : valid F L -> 0 < eps < 1 ->
  (scores h (chain F L (scaled_weight eps L)) eps (score eps (Tstar L) (delta eps L * Estar L)) <-> satisfiable F).
Proof. exact (Correct.scaled_weights_correct h eps F L). Qed.

Theorem combined_correct h eps n F : 0 < eps < 1 -> let L := compact_layout n F in
  scores h (combined eps n F) eps (score eps (Tstar L) (delta eps L * Estar L)) <-> satisfiable F.
Proof. exact (Correct.combined_correct h eps n F). Qed.

(** * The published weights *)

(* With handovers at nodes, they are right. *)
Theorem equal_weights_correct_at_nodes F L : valid F L ->
  (meets_at_nodes (chain F L (fun _ => 1)) (Tstar L) (2 * qn (slots L)) <-> satisfiable F).
Proof. exact (Correct.equal_weights_correct_at_nodes F L). Qed.

Theorem paper_correct_at_nodes n F : let L := graded_layout n F in
  meets_at_nodes (paper n F) (Tstar L) (2 * qn (slots L)) <-> satisfiable F.
Proof. exact (Correct.paper_correct_at_nodes n F). Qed.

(* With handovers anywhere, an unsatisfiable formula meets the threshold (32N^2, 2N), for N = 2. *)
Definition contradiction : cnf := [[(0%nat, true)]; [(0%nat, false)]].
Theorem paper_refuted : ~ satisfiable contradiction /\ slots (graded_layout 1 contradiction) = 2%nat /\
  meets (paper 1 contradiction) 128 4.
Proof. exact Correct.paper_refuted. Qed.

(** * Geometric and star *)

(* A satisfiable F needs the energy 2N. An unsatisfiable one needs 4CN - 1/2. *)
Theorem geometric_gap C F L : valid F L -> (0 < C)%nat ->
  (satisfiable F -> meets (geometric_of C F L) (geometric_time C L) (2 * qn (slots L))) /\
  (forall E, E < 4 * qn C * qn (slots L) - (1 # 2) -> meets (geometric_of C F L) (geometric_time C L) E -> satisfiable F).
Proof. exact (Correct.geometric_gap C F L). Qed.

Theorem geometric_gap_at_nodes C F L : valid F L -> (0 < C)%nat ->
  (satisfiable F -> meets_at_nodes (geometric_of C F L) (geometric_time C L) (2 * qn (slots L))) /\
  (forall E, E < 4 * qn C * qn (slots L) - (1 # 2) -> meets_at_nodes (geometric_of C F L) (geometric_time C L) E -> satisfiable F).
Proof. exact (Correct.geometric_gap_with AtNodes C F L). Qed.

Theorem geometric_correct C n F : (0 < C)%nat -> let L := compact_layout n F in
  (satisfiable F -> meets (geometric C n F) (geometric_time C L) (2 * qn (slots L))) /\
  (forall E, E < 4 * qn C * qn (slots L) - (1 # 2) -> meets (geometric C n F) (geometric_time C L) E -> satisfiable F).
Proof. exact (Correct.geometric_correct C n F). Qed.

Theorem star_correct n F : meets (star n F) (star_time (star_levels n F) (star_goal n F))
  (star_energy (star_levels n F) (star_goal n F)) <-> satisfiable F.
Proof. exact (Correct.star_correct n F). Qed.

(** * Few legs are enough, on any instance *)

(* Counting the legs changes nothing else. *)
Theorem meets_in_meets node (G : @instance node) allowed m T E : meets_in G allowed m T E -> meets G T E.
Proof. exact (FewLegs.meets_in_meets G allowed m T E). Qed.

Theorem meets_meets_in node (G : @instance node) T E : meets G T E -> exists m, meets_in G anywhere m T E.
Proof. exact (FewLegs.meets_meets_in G T E). Qed.

(* If [allowed] holds just where the legs of the given schedule end, this says that no new handover point is needed. *)
Theorem few_legs_at node (G : @instance node) : well_formed G -> forall q, (1 <= q)%nat -> forall allowed n T E,
  meets_in G allowed n T E -> meets_in G allowed (enough_legs q) ((1 + 1 / qn q) * T) ((1 + 1 / qn q) * E).
Proof. exact (FewLegs.few_legs_at G). Qed.

Theorem few_legs node (G : @instance node) : well_formed G -> forall q, (1 <= q)%nat -> forall T E,
  meets G T E -> meets_in G anywhere (enough_legs q) ((1 + 1 / qn q) * T) ((1 + 1 / qn q) * E).
Proof. exact (FewLegs.few_legs G). Qed.

Theorem few_legs_combined node (G : @instance node) : well_formed G -> forall q, (1 <= q)%nat -> forall eps T E,
  0 < eps < 1 -> meets G T E -> exists T' E', meets_in G anywhere (enough_legs q) T' E' /\
    eps * T' + (1 - eps) * E' <= (1 + 1 / qn q) * (eps * T + (1 - eps) * E).
Proof. exact (FewLegs.few_legs_combined G). Qed.
