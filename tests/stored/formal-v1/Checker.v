(* The checker of a network's floppy modes and components, and the proof that it is sound.

   It is given the answer and some hints. Hints only steer it: false ones make it say no. *)
From RGC Require Export Apart.

Record hints := Hints {
  prime : N;
  (* Probes, as (body, which of its corner bars). *)
  frame : list (N * N);
  gauges : list (N * N);
  (* For the upper bound: pairs that touch, which rows to take, and the unknowns in order. *)
  contacts : list (N * N);
  body_rows : list N;
  body_pivots : list N;
  (* For the lower bound: the same for the rows of the groups, and why the others follow. *)
  independent_rows : list N;
  group_pivots : list N;
  stresses : list (list N * list N);
  (* The residues of a motion in which no two groups move as one, as (unknown, value). *)
  witness : list (N * N) }.

Definition probes_at sc (places : list (N * N)) : list probe :=
  let find := item (bodies sc) in
  flat_map (fun '(i, k) => match find i with
    | Some a => map (Probe a) (picked (fun k => nth_error (corner_bars a) (N.to_nat k)) [k])
    | None => [] end) places.

Definition residues_of (entries : list (N * N)) : positive -> Z :=
  let find := looked_up entries in fun u => match find (Npos u) with Some a => Z.of_N a | None =>
    0%Z end.

(* ---- The groups are a tidy list of sets of bodies ---- *)

Fixpoint each_with_later {A} (test : A -> A -> bool) (items : list A) :=
  match items with [] => true | a :: more => forallb (test a) more && each_with_later test more end.
Fixpoint included (g h : list N) :=
  match g with [] => true | i :: more => if mem i h then included more h else false end.
Definition nonempty {A} (items : list A) := match items with [] => false | _ => true end.

Definition well_listed (all : list member) (groups : list (list N)) :=
  let is_body := among (map (fun a => number (the_body a)) all) in
  forallb (fun a => nonempty (its_groups a)) all &&
  forallb (fun g => nonempty g && forallb is_body g && each_with_later (fun i j =>
    negb (i =? j)%N) g)
    groups &&
  each_with_later (fun g h => negb (included g h)) groups.

(* ---- No group can grow ---- *)

Definition pairs_apart sc modulus residue v (all : list member) :=
  each_with_later (fun '(a, s) '(b, t) =>
    if share a b then true else if plainly_apart sc residue s t then true else apart sc modulus v
      [a; b])
    (map (fun a => (a, signature sc modulus residue v a)) all).

Fixpoint shares_with_all a (others : list member) :=
  match others with [] => true | b :: more =>
    if share a b then shares_with_all a more else false end.

(* A body may share a group with each body of another group. Then it is tested against them all. *)
Definition groups_closed sc modulus v (all : list member) (groups : list (list N)) :=
  forallb (fun '(k, _) => let inside := filter (fun a => mem k (its_groups a)) all in
    forallb (fun a => if mem k (its_groups a) then true else
      if shares_with_all a inside then apart sc modulus v (a :: inside) else true) all)
    (numbered_from 0 groups).

(* ---- The check, in two halves that can run side by side ---- *)

Definition check_at_most (attempt : option scene) (h : hints) :=
  match attempt with None => false | Some sc =>
    let modulus := Z.of_N (prime h) in
    let held := probes_at sc (frame h) in
    let moved := probes_at sc (gauges h) in
    (1 <? modulus)%Z && frame_holds sc modulus held &&
    probes_stop_all sc modulus (held ++ moved) (contacts h) (body_rows h) (body_pivots h) end.

Definition check_at_least (attempt : option scene) modes (groups : list (list N)) (h : hints) :=
  match attempt with None => false | Some sc =>
    let modulus := Z.of_N (prime h) in
    let residue := residue_mod modulus in
    let all := members_of sc groups in
    let held := probes_at sc (frame h) in
    let moved := probes_at sc (gauges h) in
    let rows := group_rows sc groups all (held ++ moved) in
    let basis := with_planes sc groups rows (independent_rows h) in
    let rank := rank_by (group_pivots h) in
    let v := residues_of (witness h) in
    (length moved =? modes)%nat && well_listed all groups &&
    independent modulus rank basis (extras_of (held ++ moved)) &&
    covered rank rows (independent_rows h) (stresses h) &&
    forallb (fun r => residue (zvalue v (map (fun e => (fst e, residue (snd e))) r)) =? 0)%Z
      basis &&
    pairs_apart sc modulus residue v all &&
    groups_closed sc modulus v all groups end.

(* ---- Soundness ---- *)

Lemma probes_at_corners sc places pr : In pr (probes_at sc places) -> on_a_corner sc pr.
Proof.
  intros ([i k] & _ & H)%in_flat_map. destruct (item _ i) as [a|] eqn:E; [|easy].
  apply in_map_iff in H as (b & <- & (? & _ & ?%nth_error_In)%in_picked).
  split; [eapply item_in|]; eassumption.
Qed.

Lemma each_with_later_spec {A} (test : A -> A -> bool) (P : A -> A -> Prop) items :
  (forall a b, test a b = true -> P a b) -> each_with_later test items = true ->
    ForallOrdPairs P items.
Proof.
  intros sound; induction items as [|a more IH]; [constructor|].
  intros [first ?]%andb_true_iff; rewrite forallb_forall in first.
  constructor; [apply Forall_forall|]; auto.
Qed.

Lemma included_spec g h : incl g h -> included g h = true.
Proof. induction g as [|i g IH]; [easy|]. intros [H%mem_in ?]%incl_cons_inv; cbn; rewrite H; auto.
Qed.

Lemma shares_with_all_spec a others : shares_with_all a others = false ->
  exists b, In b others /\ share a b = false.
Proof.
  induction others as [|b more IH]; [easy|]; cbn.
  destruct (share a b) eqn:E; [intros (? & ? & ?)%IH|]; eauto.
Qed.

Section Components.
  Variables (sc : scene) (net : network) (groups : list (list N)) (modulus : Z).
  Variables v exact : positive -> Z.
  Let all := members_of sc groups.
  Let member_of a := Member a (groups_with groups (number a)).
  Let m := motion_of sc groups (fun u => IZR (exact u)).

  Hypothesis picture : pictures sc net.
  Hypothesis large : (1 < modulus)%Z.
  Hypothesis lifted : forall u, congruent modulus (exact u) (v u).
  Hypothesis all_grouped : forall a, In a (bodies sc) -> groups_with groups (number a) <> [].
  Hypothesis moving : motion net m.
  Hypothesis pairs_checked : pairs_apart sc modulus (residue_mod modulus) v all = true.

  Lemma all_follow group : mutually_rigid net group -> exists t, allowed net t /\
    forall a, In a (bodies sc) -> In (number a) group -> follows sc net exact t (member_of a).
  Proof.
    intros stiff. destruct (stiff m moving) as (t & ? & moves). exists t; split; [assumption|].
    intros a body ?. unfold follows, home; cbn [member_of the_body its_groups].
    rewrite <- motion_of_home by assumption. split; [assumption|split; [apply moving|]].
    intros c ?. now apply moves, picture.
  Qed.

  Lemma rigid_pairs_share group a b :
    mutually_rigid net group -> In a (bodies sc) -> In b (bodies sc) ->
    In (number a) group -> In (number b) group -> share (member_of a) (member_of b) = true.
  Proof.
    intros (t & permitted & follow)%all_follow A B FA%follow FB%follow; try assumption.
    set (signed := fun a => (a, signature sc modulus (residue_mod modulus) v a)).
    pose proof (each_with_later_spec _ _ _ (fun _ _ H => H) pairs_checked) as tested.
    assert (one_way : forall a b, follows sc net exact t a -> follows sc net exact t b ->
      (if share a b then true
       else if plainly_apart sc (residue_mod modulus) (snd (signed a)) (snd (signed b)) then true
       else apart sc modulus v [a; b]) = true -> share a b = true).
    { intros c e C E; cbn [signed snd].
      rewrite (plainly_apart_sound sc modulus _ net v exact picture (residue_mod_spec _) lifted t)
        by assumption.
      destruct (share c e); [easy|]. intros full.
      destruct (apart_sound sc modulus net v exact picture large lifted _ t full); auto. }
    destruct (ForallOrdPairs_In tested (signed (member_of a)) (signed (member_of b)))
      as [E|[H|H]]; try now apply (in_map signed), (in_map member_of).
    - apply (f_equal fst) in E; cbn [signed fst] in E; rewrite <- E. apply share_spec; cbn.
      specialize (all_grouped _ A). destruct (groups_with _ _) as [|k]; [easy|].
      exists k; cbn; auto.
    - now apply one_way.
    - apply one_way, share_spec in H as (k & ? & ?); try assumption. apply share_spec; eauto.
  Qed.

  Lemma rigid_pairs_are_listed i j : present net i -> present net j -> mutually_rigid net [i; j] ->
    exists group, In group groups /\ In i group /\ In j group.
  Proof.
    intros (p & (a & A & <-)%(holds_only_bodies _ _ picture)).
    intros (q & (b & B & <-)%(holds_only_bodies _ _ picture)) stiff.
    apply (rigid_pairs_share _ a b), share_spec in stiff as (k & in_a & in_b); cbn; auto.
    pose proof in_a as ([? group] & [= ->] & [listed _]%filter_In)%in_map_iff.
    exists group; rewrite <- !(in_groups_with _ _ _ _ listed).
    now destruct (numbered_from_in _ _ _ _ listed).
  Qed.

  Lemma groups_cannot_grow group i :
    groups_closed sc modulus v all groups = true -> In group groups ->
    present net i -> mutually_rigid net (i :: group) -> In i group.
  Proof.
    intros closed listed (p & (a & A & <-)%(holds_only_bodies _ _ picture)) stiff.
    destruct (has_number _ _ listed 0%N) as [k numbered].
    unfold groups_closed in closed; rewrite forallb_forall in closed;
      specialize (closed _ numbered).
    cbv beta iota zeta in closed; rewrite forallb_forall in closed.
    specialize (closed (member_of a) (in_map member_of _ _ A)).
    set (inside := filter _ _) in closed.
    assert (of_group : forall b, In b inside ->
      exists c, b = member_of c /\ In c (bodies sc) /\ In (number c) group).
    { intros b [(c & <- & ?)%in_map_iff ?%mem_in]%filter_In. exists c.
      now rewrite <- (in_groups_with _ _ _ _ numbered). }
    destruct (mem k _) eqn:own; [now apply (in_groups_with _ _ _ _ numbered), mem_in|exfalso].
    destruct (shares_with_all _ _) eqn:shared.
    - destruct (all_follow _ stiff) as (t & permitted & follow).
      apply (apart_sound sc modulus net v exact picture large lifted _ t closed permitted).
      apply Forall_forall; intros b [<-|(c & -> & ? & ?)%of_group]; apply follow; cbn; auto.
    - apply shares_with_all_spec in shared as (b & (c & -> & ? & ?)%of_group & E).
      rewrite (rigid_pairs_share _ _ _ stiff) in E; cbn; easy || auto.
  Qed.
End Components.

Lemma well_listed_spec sc net groups :
  pictures sc net -> well_listed (members_of sc groups) groups = true ->
  (forall a, In a (bodies sc) -> groups_with groups (number a) <> []) /\
  (forall g, In g groups -> g <> [] /\ NoDup g /\ Forall (present net) g) /\
  ForallOrdPairs (fun g h => ~ incl g h) groups.
Proof.
  intros picture; unfold well_listed; rewrite !andb_true_iff, !forallb_forall.
  intros [[grouped tidy] different]; split; [|split].
  - intros a body E.
    specialize (grouped _ (in_map _ _ _ body)); cbn in grouped; now rewrite E in grouped.
  - intros g [[? real]%andb_true_iff distinct]%tidy%andb_true_iff; rewrite forallb_forall in real.
    split; [now destruct g|split].
    + apply (each_with_later_spec _ (fun i j =>
        i <> j)) in distinct; [|now intros ? ? ?%negb_true_iff%N.eqb_neq].
      clear - distinct; induction distinct as [|i more new]; constructor; [|assumption].
      rewrite Forall_forall in new; now intros ?%new.
    + apply Forall_forall; intros i (? & <- & (a & <- & body)%in_map_iff)%real%among_in%in_map_iff.
      destruct (two_corners _ _ picture _ body) as (c & ? & ? & E & _). exists (point (scale sc) c).
      apply picture; [assumption|]. cbn; rewrite E; now left.
  - revert different; apply each_with_later_spec. intros g h H E%included_spec; now rewrite E in H.
Qed.

Lemma residues_vanish modulus v r :
  residue_mod modulus (zvalue v (map (fun e => (fst e, residue_mod modulus (snd e))) r)) = 0%Z ->
  congruent modulus (zvalue v r) 0.
Proof.
  intros <-; rewrite residue_mod_spec, mod_congruent.
  induction r as [|[u a] r IH]; cbn [map zvalue fst snd]; [reflexivity|].
  now rewrite <- IH, residue_mod_spec, mod_congruent.
Qed.

Theorem check_sound attempt net modes groups h : pictured attempt net ->
  check_at_most attempt h = true -> check_at_least attempt modes groups h = true ->
  floppy_modes net modes /\ components net groups.
Proof.
  destruct attempt as [sc|]; [|easy]. intros picture; specialize (picture _ eq_refl).
  unfold check_at_most, check_at_least.
  set (modulus := Z.of_N _); set (held := probes_at _ (frame h)).
  set (moved := probes_at _ (gauges h)); set (rows := group_rows _ _ _ _).
  set (basis := with_planes _ _ _ _). rewrite !andb_true_iff, forallb_forall.
  intros [[large%Z.ltb_lt framed] upper].
  intros [[[[[[<-%Nat.eqb_eq listed] lower] cover] nearly] pairs] closed].
  destruct (well_listed_spec _ _ _ picture listed) as (grouped & tidy & different).
  assert (real : forall pr, In pr (held ++ moved) -> on_a_corner sc pr)
    by (intros pr [H|H]%in_app_or; exact (probes_at_corners _ _ _ H)).
  assert (all_rows : forall g, solution basis g -> solution rows g)
    by (intros g [_ H]%solution_app; exact (covered_sound _ _ _ _ _ cover H)).
  assert (at_least : forall targets, length targets = length (held ++ moved) -> exists m,
    motion net m /\ (forall group, In group groups -> together net group m) /\
    map (reading sc m) (held ++ moved) = targets).
  { intros targets count.
    destruct (any_readings sc _ _ _ (fun a => hd 0%N (groups_with groups (number a))) _ large lower)
      with (2 := count) as (g & solved & <-); [now intros g []%all_rows%solution_app|].
    exists (motion_of sc groups g); split; [|split].
    - eapply motion_of_moves; eauto.
    - eapply motion_of_together; eauto.
    - apply map_ext_in; intros pr []%real. unfold reading; now rewrite motion_of_home. }
  pose proof (frame_fits _ _ _ picture large _ framed) as fits.
  pose proof (frame_fixes _ _ _ picture large _ framed (probes_at_corners _ _)) as fixes.
  pose proof (at_most _ _ _ picture large _ _ _ _ upper real) as no_more.
  split; [now apply (modes_are_the_gauges sc net picture held moved groups)|].
  destruct (independent_lifts _ _ large _ _ (residues_of (witness h)) lower)
    as (exact & solved & lifted).
  { now intros r ?%nearly%Z.eqb_eq%residues_vanish. }
  assert (moving : motion net (motion_of sc groups (fun u => IZR (exact u))))
    by (eapply motion_of_moves; eauto).
  split; [|split; [assumption|eapply rigid_pairs_are_listed; eassumption]].
  apply Forall_forall; intros group inside. destruct (tidy _ inside) as (? & ? & ?).
  repeat split; try assumption.
  - now apply (groups_are_rigid sc net held moved groups).
  - intros i; eapply groups_cannot_grow; eassumption.
Qed.
