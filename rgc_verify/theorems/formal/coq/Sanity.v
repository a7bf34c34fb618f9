(* What must hold of every network, if the definitions mean what they should. *)
From RGC Require Export Determinants.

(* ---- Velocities that are those of one rigid motion ---- *)

Definition all_as_one net := as_one net (fun _ => True).

Lemma allowed_rest net : allowed net rest.
Proof. now intros _. Qed.

Lemma all_as_one_zero net v : (forall i p, v i p = zero) -> all_as_one net v.
Proof.
  intros E; exists rest; split; [apply allowed_rest|]. intros; rewrite E; vector_ring.
Qed.

Lemma all_as_one_sum net a b u v w : all_as_one net u -> all_as_one net v ->
  (forall i p, w i p = plus (times a (u i p)) (times b (v i p))) -> all_as_one net w.
Proof.
  intros (s & s_allowed & by_s) (t & t_allowed & by_t) E.
  exists (twist_plus (twist_times a s) (twist_times b t)); split.
  - intros is_flat; coordinates.
    destruct (s_allowed is_flat) as (-> & -> & ->), (t_allowed is_flat) as (-> & -> & ->); lra.
  - intros i p _ held; rewrite E, by_s, by_t by easy; vector_ring.
Qed.

Lemma all_as_one_same net u v :
  all_as_one net u -> (forall i p, v i p = u i p) -> all_as_one net v.
Proof. intros H E; apply (all_as_one_sum net 1 0 u u v H H); intros; rewrite E; vector_ring. Qed.

Lemma standing_still net : motion net (fun _ => rest).
Proof. split; [intros; apply allowed_rest|reflexivity]. Qed.

(* ---- Rigidity ---- *)

(* A network is rigid exactly when it has 0 floppy modes. *)
Theorem rigid_iff_no_modes net : rigid net <-> floppy_modes net 0.
Proof.
  split.
  - intros is_rigid; exists []; repeat split; [constructor|]. intros m moves.
    exists []; repeat split.
    + apply (all_as_one_same _ _ _ (is_rigid m moves)); intros; cbn; vector_ring.
    + now intros [|] [].
  - intros (modes & _ & _ & spans) m moves.
    destruct (spans m moves) as ([|] & [? one] & _); [|easy].
    apply (all_as_one_same _ _ _ one); intros; cbn; vector_ring.
Qed.

(* A network is rigid exactly when all its bodies are mutually rigid. *)
Theorem rigid_iff_mutually_rigid net everyone : (forall i, present net i -> In i everyone) ->
  rigid net <-> mutually_rigid net everyone.
Proof.
  intros listed; split; intros H m moves; destruct (H m moves) as (t & ? & by_t);
    exists t; split; auto.
  intros i p _ held; apply by_t; [apply listed; now exists p|easy].
Qed.

(* Each body is rigid by itself. *)
Theorem one_body_is_rigid net i : mutually_rigid net [i].
Proof. intros m [all_allowed _]; exists (m i); split; [easy|now intros j p [<-|[]]]. Qed.

(* ---- The number of floppy modes ---- *)

Lemma mixture_zero {A} (l : list A) i p : forall modes,
  mixture (map (fun _ => 0) l) modes i p = zero.
Proof. induction l; intros [|]; cbn [map mixture]; try easy. rewrite IHl; vector_ring. Qed.

Lemma mixture_sum (f g : row) a l i p : forall modes,
  mixture (map (fun r => f r * a + g r) l) modes i p =
  plus (times a (mixture (map f l) modes i p)) (mixture (map g l) modes i p).
Proof. induction l; intros [|]; cbn [map mixture]; rewrite ?IHl; vector_ring. Qed.

Lemma list_by_index {A} (l : list A) default :
  map (fun j => nth j l default) (seq 0 (length l)) = l.
Proof. induction l; cbn; [easy|]. f_equal; now rewrite <- seq_shift, map_map. Qed.

(* To choose something for each item of a list needs no axiom. *)
Lemma choose_for_each {A B} (P : A -> B -> Prop) default l :
  Forall (fun a => exists b, P a b) (default :: l) ->
  exists choice, forall j, P (nth j l default) (choice j).
Proof.
  intros [[b0 ?] each]%Forall_cons_iff; induction each as [|a l [b ?] _ [choice ?]].
  - exists (fun _ => b0); now intros [|].
  - exists (fun j => match j with O => b | S j => choice j end); now intros [|]; cbn.
Qed.

(* If each of some motions is a mixture of the modes, so is each mixture of those motions. *)
Lemma mixture_of_mixtures net modes indices (motions : nat -> N -> twist) (a : nat -> row) :
  (forall j, all_as_one net (fun i p =>
    minus (velocity (motions j i) p) (mixture (map (a j) indices) modes i p))) ->
  forall t columns, all_as_one net (fun i p =>
    minus (mixture (map t columns) (map motions columns) i p)
      (mixture (map (fun r => total (fun j => a j r) t columns) indices) modes i p)).
Proof.
  intros each t; induction columns as [|j columns IH]; cbn [map mixture total].
  - apply all_as_one_zero; intros; rewrite mixture_zero; vector_ring.
  - apply (all_as_one_sum net (t j) 1 _ _ _ (each j) IH).
    intros; rewrite mixture_sum; vector_ring.
Qed.

Lemma more_unknowns_than_equations (rows : nat -> row) k :
  ~ only_zero (map rows (seq 0 k)) (seq 0 (S k)).
Proof.
  intros unique%(only_zero_more _ ((fun _ => 0) :: map rows (seq 0 k))); [|now right].
  apply only_zero_iff in unique; [|apply seq_NoDup|cbn; now rewrite map_length, !seq_length].
  apply unique; cbn [det]; generalize (det (map rows (seq 0 k))).
  induction (seq 0 (S k)) as [|c l IH] in |- *; intros; cbn; [|rewrite IH]; ring.
Qed.

(* With more modes in one list than in another, some mixture of the first would be no mode. *)
Lemma no_more_modes net k more :
  floppy_modes net k -> floppy_modes net (S more) -> ~ (k <= more)%nat.
Proof.
  intros (few & _ & _ & few_span) (many & count & many_move & many_span) fewer.
  destruct (choose_for_each (fun m a => all_as_one net (fun i p =>
    minus (velocity (m i) p) (mixture (map a (seq 0 k)) few i p))) (fun _ => rest) many)
    as [a by_a].
  { apply (Forall_impl _ (P := motion net)); [|auto using standing_still].
    intros m (weights & [<- one] & _)%few_span.
    exists (fun r => nth r weights 0); now rewrite list_by_index. }
  apply (more_unknowns_than_equations (fun r j => a j r) more); intros t solved.
  pose proof (mixture_of_mixtures net few _ _ a by_a t (seq 0 (S more))) as one.
  rewrite (map_ext_in _ (fun _ => 0) (seq 0 k)) in one.
  2: { intros r ?%in_seq; apply solved, (in_map (fun r j => a j r)), in_seq; lia. }
  rewrite <- count, list_by_index, count in one.
  (* So the weights t and the weights 0 both give the motion of standing still. *)
  destruct (many_span _ (standing_still net)) as (weights & _ & unique).
  apply (@map_ext_in_iff _ _ t (fun _ => 0)); transitivity weights; [symmetry|];
    apply unique; (split; [now rewrite map_length, seq_length|]).
  - apply (all_as_one_sum net (-1) 0 _ _ _ one one); intros; rewrite mixture_zero; vector_ring.
  - apply all_as_one_zero; intros; rewrite mixture_zero; vector_ring.
Qed.

(* A network has at most one number of floppy modes. *)
Theorem floppy_modes_unique net k l : floppy_modes net k -> floppy_modes net l -> k = l.
Proof.
  assert (at_most : forall k l, floppy_modes net k -> floppy_modes net l -> (l <= k)%nat).
  { intros a [|b] A B; [|pose proof (no_more_modes net a b A B)]; lia. }
  auto using Nat.le_antisymm.
Qed.

(* A network with a floppy mode is not rigid. *)
Theorem floppy_is_not_rigid net k : floppy_modes net (S k) -> ~ rigid net.
Proof. now intros floppy none%rigid_iff_no_modes%(floppy_modes_unique _ _ _ floppy). Qed.

(* One motion that is not rigid, and of which every motion is a multiple, makes one mode. *)
Lemma one_floppy_mode net mode : motion net mode ->
  ~ all_as_one net (fun i => velocity (mode i)) ->
  (forall m, motion net m -> exists w,
    all_as_one net (fun i p => minus (velocity (m i) p) (times w (velocity (mode i) p)))) ->
  floppy_modes net 1.
Proof.
  intros moves bends spans; exists [mode]; repeat split; [auto|]. intros m [w one]%spans.
  exists [w]; repeat split.
  - apply (all_as_one_same _ _ _ one); intros; cbn [mixture]; vector_ring.
  - intros [|v [|]] [? other]; try easy. destruct (Req_dec w v) as [->|differ]; [easy|].
    destruct bends; apply (all_as_one_sum net (/ (v - w)) (- / (v - w)) _ _ _ one other).
    intros; cbn [mixture]; apply vector_eq; coordinates; field; lra.
Qed.
