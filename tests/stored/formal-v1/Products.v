(* Products of long integers. Coq's own adds once for each bit that is set; taking four bits at a
   time halves the work. The longer factor comes first. *)
From RGC Require Export Vectors.

Section Positive.
  Open Scope positive_scope.

  (* b3 stands for 3 * b, and so on. *)
  Fixpoint by_table b b3 b5 b7 b9 b11 b13 b15 a :=
    let product := by_table b b3 b5 b7 b9 b11 b13 b15 in
    match a with
    | a~0 => (product a)~0
    | a~0~0~0~1 => b + (product a)~0~0~0~0   | a~0~0~1~1 => b3 + (product a)~0~0~0~0
    | a~0~1~0~1 => b5 + (product a)~0~0~0~0  | a~0~1~1~1 => b7 + (product a)~0~0~0~0
    | a~1~0~0~1 => b9 + (product a)~0~0~0~0  | a~1~0~1~1 => b11 + (product a)~0~0~0~0
    | a~1~1~0~1 => b13 + (product a)~0~0~0~0 | a~1~1~1~1 => b15 + (product a)~0~0~0~0
    | _ => a * b end.

  Lemma by_table_spec b :
    forall a, by_table b (3 * b) (5 * b) (7 * b) (9 * b) (11 * b) (13 * b) (15 * b) a = a * b.
  Proof.
    fix IH 1; intros [[[[a|a|]|[a|a|]|]|[[a|a|]|[a|a|]|]|]|a|]; try reflexivity;
      cbn [by_table]; rewrite (IH a); clear; lia.
  Qed.

  Definition by_fours a b :=
    let b3 := b + b~0 in let b5 := b + b~0~0 in let b7 := b + b3~0 in
    by_table b b3 b5 b7 (b + b~0~0~0) (b + b5~0) (b + b3~0~0) (b + b7~0) a.

  Lemma by_fours_spec a b : by_fours a b = a * b.
  Proof. exact (by_table_spec b a). Qed.
End Positive.

Definition long_product a b := match a, b with
  | Zpos a, Zpos b | Zneg a, Zneg b => Zpos (by_fours a b)
  | Zpos a, Zneg b | Zneg a, Zpos b => Zneg (by_fours a b)
  | _, _ => Z0 end.

Lemma long_product_spec a b : long_product a b = (a * b)%Z.
Proof. destruct a, b; cbn [long_product]; now rewrite ?by_fours_spec. Qed.

Section Integers.
  Open Scope Z_scope.
  Local Infix "**" := long_product (at level 40).
  Definition long_times k a := ZVector (k ** zx a) (k ** zy a) (k ** zz a).
  Definition long_dot a b := zx a ** zx b + zy a ** zy b + zz a ** zz b.
  Definition long_cross a b := ZVector
    (zy a ** zz b - zz a ** zy b) (zz a ** zx b - zx a ** zz b) (zx a ** zy b - zy a ** zx b).
End Integers.

Lemma long_times_spec k a : long_times k a = ztimes k a.
Proof. unfold long_times; now rewrite !long_product_spec. Qed.
Lemma long_dot_spec a b : long_dot a b = zdot a b.
Proof. unfold long_dot; now rewrite !long_product_spec. Qed.
Lemma long_cross_spec a b : long_cross a b = zcross a b.
Proof. unfold long_cross; now rewrite !long_product_spec. Qed.
#[export] Hint Rewrite long_times_spec long_dot_spec long_cross_spec : to_real.
