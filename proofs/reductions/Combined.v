(* The combined objective: with the weights scaled by eps / 18N, it never pays to be late.

   Let the delivery be d late. The express agent then takes the package at most 4d before the last junction,
   and each D k of Hard.v is at least 2(N - k) - 9d. So the graded energy is at least Estar - 18N * d. That saves
   (1 - eps) * eps * d of the objective, and the delay costs eps * d. Hence d = 0, and Hard.v applies. *)
Require Import Hard LeastTime.
Open Scope Q_scope.

Section Combined.
  Variables (F : cnf) (L : layout) (w : nat -> Q).
  Hypothesis V : valid F L.
  Notation n := (slots L).
  Notation N := (qn (slots L)).
  Notation X := (Xc L (12 * N * N)).

  (* What is left of the long edge before slot k is also left of the chain. *)
  Lemma cut_left k p : (0 < k <= n)%nat -> placed F L w p -> 4 * N - 1 - ext (Cut L k) p <= 16 * N * N + N - ext X p.
  Proof.
    intros Hk (e & x & He & Hp). rewrite !(lies_ext _ _ _ _ Hp). apply lies_range in Hp.
    set (room := 16 * N * N + N - (4 * N - 1)).
    assert (X (src e) - Cut L k (src e) <= room /\ X (dst e) - Cut L k (dst e) <= room) as [A B].
    { clear Hp. unfold room. edges He; try assert (N * qn g + N <= N * N) by nra; cbn [Xc Cut]; cases; try lra.
      all: assert (qn g + 2 <= N) by (pose proof (qn_lt (S g) n ltac:(lia)); lra); nra. }
    enough (X (src e) - Cut L k (src e) + x * (X (dst e) - Cut L k (dst e) - (X (src e) - Cut L k (src e))) <= room)
      by (unfold room in *; lra).
    clearbody room. clear - A B Hp. nra.
  Qed.

  Lemma late_saves s D d : run F L w anywhere s D -> cut_at L s (Tstar L + d) -> D 0%nat <= 3 * N - 1 -> 18 * d <= 3 * N + 1 ->
    Estar L - 18 * N * d <= N * D 0%nat + sum D n.
  Proof.
    intros R (_ & A & B) HD Hd. unfold Tstar, Estar in *. base.
    assert (Lo : forall k, (k < n)%nat -> 2 * (N - (9 # 2) * d - qn k) <= D k).
    { intros [|k] Hk.
      - pose proof (run_package _ _ _ _ V _ _ _ R (Lip_X F L w V) ltac:(reflexivity)). lra.
      - pose proof (run_mono _ _ _ _ V _ _ R (S k) (S k) (le_n _)).
        pose proof (cut_left (S k) (pkg s) ltac:(lia) (steps_placed _ _ _ _ (run_steps _ _ _ _ _ _ R))).
        destruct (run_cut _ _ _ _ V _ _ (S k) R ltac:(lia) ltac:(lra)); lra. }
    pose proof (Lo 0%nat (some_slot _ _ V)) as First. apply sum_le in Lo. rewrite sum_line in Lo. rewrite qn_0 in First.
    clear A B. nra.
  Qed.
End Combined.

Lemma scaled_rising eps L : rising (scaled_weight eps L) (delta eps L * qn (slots L)) (delta eps L).
Proof. intros g. unfold scaled_weight, graded_weight. ring. Qed.

Theorem combined_hard eps F L T E : valid F L -> 0 < eps < 1 -> meets (chain F L (scaled_weight eps L)) T E ->
  score eps T E <= score eps (Tstar L) (delta eps L * Estar L) -> satisfiable F.
Proof.
  intros V Eps M Score. pose proof (chain_not_faster _ _ _ _ _ V M) as Least. pose proof (N1 _ _ V) as HN.
  assert (Scale : eps == 18 * qn (slots L) * delta eps L) by (unfold delta; field; lra).
  assert (Pos : 0 < delta eps L) by nra.
  apply meets_arrived in M as (s & D & R & Cu & HE); auto.
  2:{ intros g. apply Qmult_le_0_compat; [lra|apply graded_weight_pos]. }
  rewrite (run_energy _ _ _ _ V _ _ _ _ (scaled_rising eps L) R) in HE.
  destruct (run_cost _ _ _ _ V _ _ R) as [Cost Leash]. pose proof (late_saves _ _ _ V s D (T - Tstar L) R) as Saves.
  set (N := qn (slots L)) in *. set (e := N * D 0%nat + sum D (slots L)) in *. set (d := T - Tstar L) in *.
  assert (Trade : 18 * N * d <= (1 - eps) * (Estar L - e)).
  { apply (Qmult_le_r _ _ _ Pos). unfold score in Score.
    assert (eps * d == 18 * N * delta eps L * d) by now rewrite <- Scale.
    assert ((1 - eps) * (delta eps L * e) <= (1 - eps) * E) by (apply Qmult_le_l; unfold e; lra). unfold d in *. lra. }
  assert (Late : 0 <= N * d) by (apply Qmult_le_0_compat; unfold d; lra).
  assert (Cheap : e <= Estar L) by (clearbody e d; clear - Trade Late Eps; nra).
  assert (Small : 18 * d <= 3 * N + 1).
  { assert (K : 18 * N * d <= Estar L) by (clearbody e d; clear - Trade Cheap Cost Eps; nra).
    unfold Estar in K. fold N in K. clearbody d. clear - K HN. nra. }
  assert (Cu' : cut_at L s (Tstar L + d)) by (destruct Cu as [? ?]; split; [easy|unfold d; lra]).
  specialize (Saves Cu' (Leash Cheap) Small).
  assert (OnTime : d <= 0).
  { clearbody e d. assert (Estar L <= e) by (clear - Saves Trade Eps; nra).
    assert (K : N * d <= 0) by nra. clear - K HN. nra. }
  apply cut_on_time in Cu as [Hp Ht]; [|unfold d in OnTime; lra]. exact (graded_sat _ _ _ _ V _ _ R Hp Ht Cheap).
Qed.
