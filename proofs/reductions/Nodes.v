(* With handovers at nodes, equal weights are enough, as the paper says.

   A walk from node to node needs only whole edges, so every step ends on a node. The energy 2N does not pay for
   a long edge. So a fast agent carries on short edges only, and those of the slots from k on win nothing over
   the timetable. Hence the earlier ones must carry 2k, and D k <= 2(N - k). Hard.v does the rest. *)
Require Import Hard.
Open Scope Q_scope.

Section WholeEdges.
  Context {node : Type} (G : @instance node).
  Hypothesis len_pos : forall e, In e (edges G) -> 0 < len e.
  Hypothesis vel_pos : forall i ag, nth_error (agents G) i = Some ag -> 0 < vel ag.

  Lemma node_is v : @at_nodes node (Node v).
  Proof. now exists v. Qed.
  Definition within u v d := exists c, hops G at_nodes (Node u) (Node v) c /\ c <= d.
  Lemma within_le u v d d' : within u v d -> d <= d' -> within u v d'.
  Proof. intros (c & ? & ?) ?. exists c. split; [auto|lra]. Qed.
  Lemma within_edge u v v' e x y d c : In e (edges G) -> lies (Node v) e x -> lies (Node v') e y -> within u v d ->
    d + Qabs (y - x) * len e <= c -> within u v' c.
  Proof.
    intros He Hx Hy (a & Ha & ?) ?. eexists. split; [exact (hopsS _ _ _ _ _ _ _ Ha (move_hop G _ _ _ _ _ He Hx Hy) (node_is _))|lra].
  Qed.

  Lemma walk_within u p q d : walk G p q d -> p = Node u -> match q with
    | Node v => within u v d
    | Inside e x => within u (src e) (d - x * len e) \/ within u (dst e) (d - (1 - x) * len e) end.
  Proof.
    induction 1 as [|p q r d e x y _ IH He Hx Hy]; intros ->; [exists 0; split; [constructor; apply node_is|lra]|].
    specialize (IH eq_refl). pose proof (len_pos e He) as Pos.
    assert (Gap : (y - x) * len e <= Qabs (y - x) * len e /\ (x - y) * len e <= Qabs (y - x) * len e)
      by (destruct (abs_cases (y - x)) as [[? ->]|[? ->]]; nra).
    set (c := Qabs (y - x) * len e) in *. clearbody c.
    assert (K : within u (src e) (d - x * len e) \/ within u (dst e) (d - (1 - x) * len e)).
    { destruct Hx; [left|right|easy]; apply (within_le _ _ _ _ IH); lra. }
    clear IH Hx. destruct Hy, K as [K|K].
    - apply (within_le _ _ _ _ K); lra.
    - apply (within_edge _ _ _ _ _ _ _ _ He (at_dst e) (at_src e) K). change (Qabs (0 - 1)) with 1. lra.
    - apply (within_edge _ _ _ _ _ _ _ _ He (at_src e) (at_dst e) K). change (Qabs (1 - 0)) with 1. lra.
    - apply (within_le _ _ _ _ K); lra.
    - left. apply (within_le _ _ _ _ K); lra.
    - right. apply (within_le _ _ _ _ K); lra.
  Qed.

  (* What the carrier saves by whole edges is charged to its walk. *)
  Lemma node_steps m s : reach_in G at_nodes m s -> steps_on G at_nodes s /\ at_nodes (pkg s).
  Proof.
    induction 1 as [|m s i ag a c q t _ [Ss [u Hu]] [v ->] Hag Ha Hc Ht Hf]; (split; [|apply node_is]); [constructor|].
    destruct (walk_within u _ _ _ Hc Hu) as (d & Hd & Le). rewrite <- Hu in Hd.
    pose proof (Qinv_lt_0_compat _ (vel_pos _ _ Hag)). unfold Qdiv in *.
    apply (leg_steps G len_pos at_nodes s i ag a (a + c - d) (Node v) d); simpl; auto using set_same, set_other;
      set (pace := / vel ag) in *; nra.
  Qed.
End WholeEdges.

Section Nodes.
  Variables (F : cnf) (L : layout).
  Hypothesis V : valid F L.
  Notation n := (slots L).
  Notation N := (qn (slots L)).
  Notation G := (chain F L (fun _ => 1)).
  Notation run := (run F L (fun _ => 1) at_nodes).

  (* The length along the chain before slot k, and the timetable's pace from there on. *)
  Definition Paced k v := match v with
    | Start g _ | Dock g _ => if (k <=? g)%nat then P L v + qn k else Xc L (12 * N * N) v
    | Exp | Tgt => P L v + qn k | _ => Xc L (12 * N * N) v end.

  Lemma Lip_Paced k : (0 < k <= n)%nat -> Lip G (Paced k).
  Proof.
    intros Hk e He. pose proof (qn_pos k). pose proof (qn_le k n ltac:(lia)).
    edges He; cbn [Paced P Xc]; cases; try lra. all: assert (k = S g) by lia; subst k; lra.
  Qed.

  Lemma short_hop k p q c : (0 < k <= n)%nat -> hop G p q c -> at_nodes p -> at_nodes q -> c <= 2 * N -> 0 < ext (Cut L k) p ->
    ext (Paced k) q - ext (Paced k) p <= c * (1 # 2).
  Proof.
    intros Hk [[-> ?]|(e & x & y & He & Hp & Hq & Hc)] [u Hu] [v Hv] Short; [lra|].
    pose proof (chain_len_pos _ _ _ V e He) as Pos.
    destruct Hp as [e|e|], Hq as [e|e|]; try discriminate; clear Hu Hv; cbn [ext]; try lra;
      assert (Len : c == len e) by lra; clear Hc; edges He; cbn [Cut Paced P Xc]; cases; lra.
  Qed.

  Lemma run_at_nodes s D : run s D -> at_nodes (pkg s).
  Proof. destruct 1; [apply node_is|easy..]. Qed.

  Lemma run_paced s D k : run s D -> (0 < k <= n)%nat -> D 0%nat <= 2 * N ->
    ext (Paced k) (pkg s) <= time s + (D 0%nat - D k) * (1 # 2).
  Proof.
    intros R Hk. induction R as [|s s' D i v a c R IH Hv St _|s s' D i g b a c R IH Hg St Ok]; intros HD; [simpl; lra| |];
      open St; specialize (Hcarry _ (Lip_Paced k Hk)); [lra|].
    unfold bump in *. cases; [|lra].
    destruct (run_leash _ _ _ _ V _ _ _ _ _ R Hag) as [_ K]. pose proof (Lip_Cut F L (fun _ => 1) V k Hk) as LC.
    specialize (K _ LC). specialize (Hwalk _ LC). cbn [ext start Cut] in K. cases.
    pose proof (run_mono _ _ _ _ V _ _ R) as M. pose proof (M 0%nat g ltac:(lia)). pose proof (M g (S g) ltac:(lia)).
    pose proof (N1 _ _ V). pose proof (short_hop k _ _ _ Hk Hhop (run_at_nodes _ _ R) Ok ltac:(lra) ltac:(lra)). lra.
  Qed.

  Theorem nodes_hard : meets_at_nodes G (Tstar L) (2 * N) -> satisfiable F.
  Proof.
    intros (m & k & last & _ & Legs & End & HT & HE).
    apply node_steps in Legs as [Ss _]; [|now apply chain_len_pos|now intros i ag []%agent_cases].
    destruct (first_part _ _ (fun _ => 1) _ V ltac:(easy) _ _ _ (Qle_refl _) Ss End HT HE) as (s & D & R & Cu & He).
    apply cut_on_time in Cu as [Hp Ht]; [|lra].
    assert (W : rising (fun _ => 1) 1 0) by (intros g; ring). rewrite (run_energy _ _ _ _ V _ _ _ _ W R) in He.
    apply (tight_sat _ _ _ _ V _ _ R Hp Ht). intros [|g] Hg; [rewrite qn_0; lra|].
    pose proof (run_paced _ _ (S g) R ltac:(lia) ltac:(lra)) as K. rewrite Hp in K. cbn [ext Paced P] in K. cases. lra.
  Qed.
End Nodes.
