(* The points that two segments share, and so two fibres, in any position. *)
From RGC Require Export Layout Products.

(* The point top / bottom. *)
Record spot := Spot { top : zvector; bottom : Z }.

Section Computing.
  Open Scope Z_scope.

  Definition spot_along a b share whole :=
    Spot (zplus (long_times whole a) (long_times share (zminus b a))) whole.
  Definition is_share share whole := (0 <=? share) && (share <=? whole).

  (* An end is named as itself: its integers are small, and it is known when it is found again. *)
  Definition end_or a b share whole (otherwise : unit -> spot) :=
    if share =? 0 then Spot a 1 else if share =? whole then Spot b 1 else otherwise tt.

  (* An axis on the side of n. It serves as well as n, and keeps the products short. *)
  Definition facing n :=
    if zz n =? 0 then if zy n =? 0 then ZVector (Z.sgn (zx n)) 0 0 else ZVector 0 (Z.sgn (zy n)) 0
    else ZVector 0 0 (Z.sgn (zz n)).

  (* Segments that are not parallel, by Cramer's rule. *)
  Definition crossing a b c e normal :=
    let across := zminus c a in
    if zdot across normal =? 0 then
      let whole := zdot (facing normal) normal in
      let s := zdot (facing normal) (zcross across (zminus e c)) in
      if is_share s whole then
        let t := zdot (facing normal) (zcross across (zminus b a)) in
        if is_share t whole
        then [end_or c e t whole (fun _ => end_or a b s whole (fun _ => spot_along a b s whole))]
        else []
      else []
    else [].

  (* Segments on one line share the stretch from the later start to the earlier end. *)
  Definition before u p q := zdot u p <=? zdot u q.
  Definition stretch a b c e :=
    let u := zminus b a in
    let first := if before u a c then c else a in
    let last := if before u e b then e else b in
    if before u first last then [Spot first 1; Spot last 1] else [].
  Definition overlap a b c e :=
    if zequal (zcross (zminus c a) (zminus b a)) zzero
    then if before (zminus b a) c e then stretch a b c e else stretch a b e c
    else [].

  Definition meeting a b c e :=
    let normal := zcross (zminus b a) (zminus e c) in
    if zequal normal zzero then overlap a b c e else crossing a b c e normal.

  (* The segments of one body that enter the box of another, each with its own box. *)
  Definition segments_near a b := filter
    (fun '(_, (low, high)) => boxes_meet low high (box_low b) (box_high b))
    (map (fun '(c, e) => (c, e, (each Z.min c e, each Z.max c e))) (segments (corners a))).
  Definition shared_points one other :=
    let others := segments_near other one in
    flat_map (fun '(a, b, (low, high)) => flat_map (fun '(c, e, (low', high')) =>
      if boxes_meet low high low' high' then meeting a b c e else []) others)
      (segments_near one other).
  Definition shared_corners one other :=
    map (fun c => Spot c 1) (filter (fun c => existsb (zequal c) (corners other)) (corners one)).
End Computing.

(* ---- What the spots must be ---- *)

Definition located f := times (/ IZR (bottom f)) (real (top f)).

(* The spots are in the set, and each point of the set is in line with two of them. *)
Definition outline spots (set : vector -> Prop) :=
  (forall f, In f spots -> IZR (bottom f) <> 0 /\ set (located f)) /\
  forall p, set p -> exists f g s, In f spots /\ In g spots /\ p = along (located f) (located g) s.
Definition on_both a b c e p := on_segment a b p /\ on_segment c e p.

Lemma outline_empty (set : vector -> Prop) : (forall p, ~ set p) -> outline [] set.
Proof. intros empty; split; [easy | intros p []%empty]. Qed.

Lemma outline_same spots (set other : vector -> Prop) :
  (forall p, set p <-> other p) -> outline spots set -> outline spots other.
Proof. intros same [inside spanning]; split; intros ?; rewrite <- same; auto. Qed.

Lemma along_itself p : p = along p p 0.
Proof. vector_ring. Qed.

Lemma located_corner a : located (Spot a 1) = real a.
Proof. unfold located; cbn [top bottom]; rewrite Rinv_1; vector_ring. Qed.

Lemma located_along a b share whole : IZR whole <> 0 ->
  located (spot_along a b share whole) = along (real a) (real b) (IZR share / IZR whole).
Proof.
  intros nonzero; unfold located, spot_along; cbn [top bottom]; autorewrite with to_real.
  apply vector_eq; coordinates; now field.
Qed.

Lemma is_share_spec share whole : 0 < IZR whole ->
  is_share share whole = true <-> 0 <= IZR share / IZR whole <= 1.
Proof.
  intros positive; unfold is_share; rewrite andb_true_iff, !Z.leb_le.
  assert (IZR share = IZR share / IZR whole * IZR whole) by (field; lra).
  split; [intros [?%IZR_le ?%IZR_le] | split; apply le_IZR]; nra.
Qed.

Lemma length_positive a : a <> zero -> 0 < dot a a.
Proof.
  intros nonzero; assert (dot a a <> 0) by now intros ?%dot_self_zero.
  assert (0 <= dot a a) by (clear; coordinates; nra); lra.
Qed.

Lemma real_nonzero a : a <> zzero -> real a <> zero.
Proof. intros nonzero same; now apply nonzero, real_injective. Qed.

Lemma step_nonzero a b : a <> b -> minus b a <> zero.
Proof. intros distinct ?%minus_zero; congruence. Qed.

(* ---- Segments that are not parallel ---- *)

Lemma facing_spec n : n <> zzero -> (0 < zdot (facing n) n)%Z.
Proof.
  destruct n as [a b c]; unfold facing, zdot, zzero; cbn [zx zy zz]; intros nonzero.
  destruct (Z.eqb_spec c 0), (Z.eqb_spec b 0), (Z.eqb_spec a 0); cbn [zx zy zz]; congruence || lia.
Qed.

Lemma end_or_spec a b share whole otherwise p : IZR whole <> 0 ->
  along (real a) (real b) (IZR share / IZR whole) = p ->
  IZR (bottom (otherwise tt)) <> 0 /\ located (otherwise tt) = p ->
  let f := end_or a b share whole otherwise in IZR (bottom f) <> 0 /\ located f = p.
Proof.
  intros nonzero <- fallback; unfold end_or.
  destruct (Z.eqb_spec share 0) as [->|_]; [|destruct (Z.eqb_spec share whole) as [->|_]]; auto;
    (split; [apply R1_neq_R0 | rewrite located_corner; apply vector_eq; coordinates; now field]).
Qed.

Lemma common_point a b c e s t : along a b s = along c e t ->
  minus c a = minus (times s (minus b a)) (times t (minus e c)).
Proof. intros same; split_vector same; apply vector_eq; coordinates; lra. Qed.

Lemma cramer a b c e m s t : let r := minus c a in let u := minus b a in let v := minus e c in
  let whole := dot m (cross u v) in whole <> 0 ->
  along a b s = along c e t <->
  dot r (cross u v) = 0 /\ s = dot m (cross r v) / whole /\ t = dot m (cross r u) / whole.
Proof.
  intros r u v whole nonzero; split.
  - intros across%common_point; fold r u v in across; rewrite across; clearbody u v; subst whole.
    coordinates; repeat split; now field.
  - intros (coplanar & at_s & at_t); apply eq_sym, minus_zero.
    transitivity (plus r (minus (times t v) (times s u))); [subst r u v; vector_ring|].
    transitivity (times (dot r (cross u v) / whole) m);
      [|rewrite coplanar; unfold Rdiv; vector_ring].
    clearbody r u v; subst s t whole; apply vector_eq; coordinates; now field.
Qed.

Lemma crossing_spec a b c e : let normal := zcross (zminus b a) (zminus e c) in normal <> zzero ->
  outline (crossing a b c e normal) (on_both (real a) (real b) (real c) (real e)).
Proof.
  intros normal positive%facing_spec%IZR_lt; unfold crossing; set (m := facing normal) in *.
  set (whole := zdot m normal) in *; set (height := zdot _ normal).
  set (s := zdot m (zcross _ (zminus e c))); set (t := zdot m (zcross _ (zminus b a))).
  assert (nonzero : IZR whole <> 0) by lra.
  assert (solved : forall s' t', along (real a) (real b) s' = along (real c) (real e) t' <->
    IZR height = 0 /\ s' = IZR s / IZR whole /\ t' = IZR t / IZR whole).
  { intros s' t'; revert nonzero; subst s t whole height normal.
    rewrite !real_dot, !real_cross, !real_minus; apply cramer. }
  clearbody s t whole height.
  assert (needed : forall p, on_both (real a) (real b) (real c) (real e) p -> height = 0%Z /\
    is_share s whole = true /\ is_share t whole = true /\
    p = along (real a) (real b) (IZR s / IZR whole)).
  { intros p [(s' & ? & ->) (t' & ? & (?%eq_IZR & -> & ->)%solved)]; now rewrite !is_share_spec. }
  destruct (Z.eqb_spec height 0) as [->|], (is_share s whole) eqn:on_first,
    (is_share t whole) eqn:on_second; try (apply outline_empty; now intros p ?%needed).
  rewrite is_share_spec in on_first, on_second by easy.
  set (p := along (real a) (real b) (IZR s / IZR whole)) in *; set (f := end_or _ _ _ _ _).
  assert (same : p = along (real c) (real e) (IZR t / IZR whole)) by now apply solved.
  assert (IZR (bottom f) <> 0 /\ located f = p) as [proper there].
  { apply end_or_spec, end_or_spec; auto; split; [easy | now apply located_along]. }
  split.
  - intros ? [<-|[]]; rewrite there; repeat split; [easy | eexists; now eauto ..].
  - intros q (_ & _ & _ & ->)%needed; exists f, f, 0; rewrite there; cbn; auto using along_itself.
Qed.

(* ---- Parallel segments ---- *)

Lemma parallel_multiple u v : u <> zero -> cross v u = zero -> v = times (dot v u / dot u u) u.
Proof.
  intros long%length_positive parallel.
  transitivity (plus (times (dot v u / dot u u) u) (times (/ dot u u) (cross u (cross v u)))).
  - apply vector_eq; coordinates; field; lra.
  - rewrite parallel; vector_ring.
Qed.

Lemma cross_zero_swap u v : cross u v = zero -> cross v u = zero.
Proof. intros parallel; split_vector parallel; apply vector_eq; coordinates; lra. Qed.

Lemma on_segment_reversed a b p : on_segment a b p -> on_segment b a p.
Proof. intros (s & share & ->); exists (1 - s); split; [lra | vector_ring]. Qed.

Lemma on_part_of_line a b low high p : low <= high ->
  on_segment (along a b low) (along a b high) p <-> exists s, low <= s <= high /\ p = along a b s.
Proof.
  intros ordered; split; intros (s & share & ->).
  - exists (low + s * (high - low)); split; [nra | vector_ring].
  - destruct (Req_dec low high) as [<-|distinct].
    + replace s with low by lra; apply ends_on_segment.
    + exists ((s - low) / (high - low)); split; [|apply vector_eq; coordinates; field; lra].
      assert ((s - low) / (high - low) * (high - low) = s - low) by (field; lra); nra.
Qed.

Lemma along_in_order a b s t : a <> b ->
  dot (minus b a) (along a b s) <= dot (minus b a) (along a b t) <-> s <= t.
Proof.
  intros long%step_nonzero%length_positive; set (u := minus b a) in *.
  assert (linear : forall k, dot u (along a b k) = dot u a + k * dot u u)
    by (intros; subst u; coordinates; ring).
  rewrite !linear; split; nra.
Qed.

Lemma before_spec a b p q s t : real a <> real b ->
  real p = along (real a) (real b) s -> real q = along (real a) (real b) t ->
  reflect (s <= t) (before (zminus b a) p q).
Proof.
  intros distinct at_s at_t; apply iff_reflect; unfold before.
  rewrite Z.leb_le, <- (along_in_order _ _ s t distinct), <- at_s, <- at_t.
  rewrite <- real_minus, <- !real_dot; split; [apply le_IZR | apply IZR_le].
Qed.

Lemma shared_on_line a b low high p : a <> b -> low <= high ->
  on_both a b (along a b low) (along a b high) p <->
  exists s, Rmax 0 low <= s <= Rmin 1 high /\ p = along a b s.
Proof.
  intros distinct ordered; unfold on_both; rewrite on_part_of_line by easy; split.
  - intros [(s & share & ->) (t & part & same)]; exists s; split; [|easy].
    assert (s <= t /\ t <= s) as []
      by (split; apply (along_in_order a b); rewrite ?same; auto with real).
    split; [apply Rmax_lub | apply Rmin_glb]; lra.
  - intros (s & share & ->); pose proof (Rmax_l 0 low); pose proof (Rmax_r 0 low).
    pose proof (Rmin_l 1 high); pose proof (Rmin_r 1 high).
    split; exists s; (split; [lra | easy]).
Qed.

Lemma stretch_spec a b c e low high : real a <> real b -> low <= high ->
  real c = along (real a) (real b) low -> real e = along (real a) (real b) high ->
  outline (stretch a b c e) (on_both (real a) (real b) (real c) (real e)).
Proof.
  intros distinct ordered at_c at_e; unfold stretch.
  assert (at_a : real a = along (real a) (real b) 0) by vector_ring.
  assert (at_b : real b = along (real a) (real b) 1) by vector_ring.
  set (first := if before _ a c then c else a); set (last := if before _ e b then e else b).
  assert (at_first : real first = along (real a) (real b) (Rmax 0 low)).
  { subst first; destruct (before_spec a b _ _ _ _ distinct at_a at_c);
      [rewrite Rmax_right | rewrite Rmax_left]; easy || lra. }
  assert (at_last : real last = along (real a) (real b) (Rmin 1 high)).
  { subst last; destruct (before_spec a b _ _ _ _ distinct at_e at_b);
      [rewrite Rmin_right | rewrite Rmin_left]; easy || lra. }
  rewrite at_c, at_e; destruct (before_spec a b _ _ _ _ distinct at_first at_last).
  - apply (outline_same _ (on_segment (real first) (real last))).
    { intros p; now rewrite shared_on_line, at_first, at_last, on_part_of_line. }
    split.
    + intros f [<-|[<-|[]]]; rewrite located_corner;
        (split; [apply R1_neq_R0 | apply ends_on_segment]).
    + intros p (s & _ & ->); exists (Spot first 1), (Spot last 1), s.
      rewrite !located_corner; cbn; auto.
  - apply outline_empty; intros p (s & ? & _)%shared_on_line; auto; lra.
Qed.

Lemma parallel_and_meeting a b c e p : cross (minus b a) (minus e c) = zero -> on_both a b c e p ->
  cross (minus c a) (minus b a) = zero.
Proof.
  intros parallel [(s & _ & ->) (t & _ & ->%common_point)].
  transitivity (times t (cross (minus b a) (minus e c))); [|rewrite parallel]; vector_ring.
Qed.

Lemma overlap_spec a b c e : real a <> real b ->
  cross (minus (real b) (real a)) (minus (real e) (real c)) = zero ->
  outline (overlap a b c e) (on_both (real a) (real b) (real c) (real e)).
Proof.
  intros distinct parallel; unfold overlap.
  destruct (zequal_spec (zcross (zminus c a) (zminus b a)) zzero)
    as [in_line%(f_equal real)|off%real_nonzero]; rewrite real_cross, !real_minus in *.
  2: { apply outline_empty; now intros p ?%parallel_and_meeting. }
  apply cross_zero_swap in parallel.
  apply parallel_multiple in in_line, parallel; auto using step_nonzero.
  set (low := _ / _) in in_line; set (step := _ / _) in parallel; clearbody low step.
  assert (real c = along (real a) (real b) low /\ real e = along (real a) (real b) (low + step))
    as [at_c at_e].
  { split_vector in_line; split_vector parallel; split; apply vector_eq; coordinates; lra. }
  destruct (before_spec a b _ _ _ _ distinct at_c at_e).
  - now apply (stretch_spec a b c e low (low + step)).
  - eapply outline_same; [|apply (stretch_spec a b e c (low + step) low); easy || lra].
    intros p; split; intros [? ?%on_segment_reversed]; now split.
Qed.

Theorem meeting_spec a b c e : a <> b ->
  outline (meeting a b c e) (on_both (real a) (real b) (real c) (real e)).
Proof.
  intros distinct; unfold meeting.
  destruct (zequal_spec (zcross (zminus b a) (zminus e c)) zzero) as [parallel|skew].
  - apply overlap_spec; [now intros ?%real_injective|].
    now rewrite <- !real_minus, <- real_cross, parallel.
  - now apply crossing_spec.
Qed.

(* ---- Fibres ---- *)

Lemma segments_near_listed one other a b box :
  In (a, b, box) (segments_near one other) -> In (a, b) (segments (corners one)).
Proof. now intros [([c e] & [= -> -> _] & listed)%in_map_iff _]%filter_In. Qed.

Lemma segments_near_complete one other a b p : sound_body other -> on_body other p ->
  In (a, b) (segments (corners one)) -> on_segment (real a) (real b) p ->
  In (a, b, (each Z.min a b, each Z.max a b)) (segments_near one other).
Proof.
  intros sound on_other listed on; apply filter_In; split; [apply in_map_iff; now exists (a, b)|].
  apply (covers_meet _ _ 0 p _ _ (IZR (radius other)) p);
    auto using segment_box, body_box, near_itself.
  rewrite Rplus_0_l; apply sound.
Qed.

Theorem shared_points_spec one other : sound_body one -> sound_body other ->
  outline (shared_points one other) (fun p => on_body one p /\ on_body other p).
Proof.
  intros first second; split.
  - intros f ([[a b] [low high]] & own%segments_near_listed &
      ([[c e] [low' high']] & theirs%segments_near_listed & found)%in_flat_map)%in_flat_map.
    destruct boxes_meet; [|easy].
    apply (meeting_spec a b c e (ends_differ _ first _ _ own)) in found as (proper & on_ab & on_ce).
    repeat split; [easy | now exists a, b | now exists c, e].
  - intros p [on_one on_other].
    pose proof on_one as (a & b & own & on_ab); pose proof on_other as (c & e & theirs & on_ce).
    assert (kept : incl (meeting a b c e) (shared_points one other)).
    { intros f found; apply in_flat_map; eexists.
      split; [exact (segments_near_complete one other a b p second on_other own on_ab)|].
      apply in_flat_map; eexists.
      split; [exact (segments_near_complete other one c e p first on_one theirs on_ce)|].
      cbv beta iota; rewrite (covers_meet _ _ 0 p _ _ 0 p);
        auto using segment_box, near_itself; lra. }
    destruct (proj2 (meeting_spec a b c e (ends_differ _ first _ _ own)) p)
      as (f & g & s & ? & ? & ?); [easy | exists f, g, s; auto].
Qed.

Definition at_corner a p := exists c, In c (corners a) /\ p = real c.

Theorem shared_corners_spec one other :
  outline (shared_corners one other) (fun p => at_corner one p /\ at_corner other p).
Proof.
  split.
  - intros f (c & <- & [own (e & theirs & same)%existsb_exists]%filter_In)%in_map_iff.
    destruct (zequal_spec c e) as [<-|]; [|easy]; rewrite located_corner.
    repeat split; [apply R1_neq_R0 | now exists c ..].
  - intros p [(c & own & ->) (e & theirs & <-%real_injective)].
    assert (In (Spot c 1) (shared_corners one other)).
    { apply (in_map (fun c => Spot c 1)), filter_In; split; [easy|].
      apply existsb_exists; exists c; now destruct (zequal_spec c c). }
    exists (Spot c 1), (Spot c 1), 0; rewrite located_corner; auto using along_itself.
Qed.
