(* No schedule is faster than the threshold's time.

   The target and the express agent are each the length [far] from the rest of the graph, and nobody else has more
   than half of its velocity. Either the express agent takes part, and goes 2 * far, or the others alone go far. *)
Require Import Hard Geometric Star.
Open Scope Q_scope.

Section Express.
  Context {node : Type} (G : @instance node).
  Variables (f : node -> Q) (far top : Q).
  Hypothesis len_pos : forall e, In e (edges G) -> 0 < len e.
  Hypothesis f_Lip : Lip G f.
  Hypothesis f_ends : f (source G) == 0 /\ f (target G) == far.
  Hypothesis top_pos : 0 < top.
  Hypothesis kinds : forall i ag, nth_error (agents G) i = Some ag ->
    0 < vel ag /\ (2 * vel ag <= top \/ vel ag == top /\ f (home ag) == - far).

  Lemma progress s : steps G s -> 2 * ext f (pkg s) <= top * time s \/ ext f (pkg s) + far <= top * time s.
  Proof.
    induction 1 as [|s s' i ag a c Ss IH St]; [left; simpl; lra|].
    pose proof St as [Hag _ Hhop Htime _ _ [Hpos Hfree] _ _]. destruct (kinds _ _ Hag) as [Hv [Slow|[Top Home]]].
    - destruct (hop_near G len_pos _ _ _ Hhop) as [Hc Hcarry]. specialize (Hcarry f f_Lip).
      assert (Eq : c == vel ag * (c * / vel ag)) by (field; lra). set (u := c * / vel ag) in *. clearbody u.
      assert (0 <= u) by (clear - Eq Hc Hv; nra).
      assert (top * time s + 2 * c <= top * time s') by (clear IH Hcarry; nra). lra.
    - right. destruct (speed G len_pos _ _ _ (stepsS _ _ _ _ _ _ _ Ss St) Hag Hv) as [_ K]. specialize (K f f_Lip).
      rewrite Hpos, Hfree, Top in K. cbn [ext] in K. lra.
  Qed.

  Lemma express_bound T E : meets G T E -> 2 * far <= top * T.
  Proof.
    intros (s & R%(reach_steps G len_pos)%progress & Hp & HT & _). rewrite Hp in R. cbn [ext] in R.
    assert (top * time s <= top * T) by (clear R; nra). lra.
  Qed.
End Express.

Definition ends far v := match v with Exp => - far | Tgt => far | _ => 0 end.

Lemma chain_kinds F L w far i ag : nth_error (agents (chain F L w)) i = Some ag ->
  0 < vel ag /\ (2 * vel ag <= 8 \/ vel ag == 8 /\ ends far (home ag) == - far).
Proof. intros []%agent_cases; cbn [vel home ends]; lra. Qed.

Theorem chain_not_faster F L w T E : valid F L -> meets (chain F L w) T E -> Tstar L <= T.
Proof.
  intros V M. set (far := 128 * qn (slots L) * qn (slots L)).
  apply (express_bound _ (ends far) far 8) in M; try easy; unfold far, Tstar in *.
  - lra.
  - now apply chain_len_pos.
  - intros e He. Hard.edges He; cbn [ends]; lra.
  - apply chain_kinds.
Qed.

Theorem geometric_not_faster C F L T E : valid F L -> (0 < C)%nat -> meets (geometric_of C F L) T E -> geometric_time C L <= T.
Proof.
  intros V HC M. destruct (geometric_numbers F L C V HC) as (A & B & D).
  assert (Pos : forall e, In e (edges (geometric_of C F L)) -> 0 < len e) by now apply g_len_pos.
  set (far := 32 * span L (period C L) (sigma C L)).
  apply (express_bound _ (ends far) far 8) in M; try easy; unfold far, geometric_time in *.
  - lra.
  - intros e He. specialize (Pos e He). apply g_edge_cases in He.
    destruct He; unfold start, depot in *; try destruct (supply L g b); cbn [src dst len ends] in *; lra.
  - apply chain_kinds.
Qed.

Theorem star_not_faster levels K T E : (0 < length levels)%nat -> (forall o a, In o levels -> In a o -> (a <= K)%nat) ->
  meets (star_of levels K) T E -> star_time levels K <= T.
Proof.
  intros Some Small M. assert (Pos : forall e, In e (edges (star_of levels K)) -> 0 < len e) by now apply s_len_pos.
  set (n := length levels). destruct (pace_facts (S n)) as [Top _].
  apply (express_bound _ (fun v => match v with SU => - far levels K | ST => far levels K | _ => 0 end) (far levels K) (pow 3 (S n))) in M;
    try easy.
  - unfold far, star_time in *. fold n in M. nra.
  - intros e He. specialize (Pos e He). apply star_edges in He as [->|[->|[->|(i & k & _ & ->)]]]; auto;
      unfold e0 in *; cbn [src dst len] in *; lra.
  - lra.
  - intros j ag [->|[->|(i & k & [Hi _] & ->)]]%star_agents; auto; cbn [vel home runner]; fold n; cbn [pow] in *.
    + pose proof (pow_mono 3 n n ltac:(lra) (le_n _)). lra.
    + lra.
    + pose proof (pow_mono 3 i n ltac:(lra) (proj2 Hi)). lra.
Qed.
