(* A test of the trusted definitions, on one edge and one agent: the hypotheses can hold, and the bound on the legs binds. *)
From Coq Require Import Lia Lqa.
Require Import Counted.

Definition road := Edge false true 1.
Definition tiny := Instance [road] [Agent false 1 1] false true.

Example tiny_ok : well_formed tiny.
Proof. split; intros x [<-|[]]; simpl; lra. Qed.

Example one_leg : meets_in tiny anywhere 1 1 1.
Proof.
  pose proof (move tiny _ _ _ _ road _ _ (stay tiny _) (or_introl eq_refl) (at_src road) (at_dst road)) as Hroad.
  eexists 1%nat, _. split; [easy|]. split.
  - eapply (one_more tiny anywhere 0 (initial tiny) 0 (Agent false 1 1) 0 _ (Node true) 1);
      [apply no_legs|easy|easy|apply stay|exact Hroad|easy|easy].
  - easy.
Qed.

Example not_zero_legs T E : ~ meets_in tiny anywhere 0 T E.
Proof. intros (n & s & Hn & Hreach & Hend & _). destruct Hreach; [discriminate|lia]. Qed.
