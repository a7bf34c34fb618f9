(* The few bars that stand for all the joints between two bodies: for pins, and for thick rods. *)
From RGC Require Export Meetings.

(* A tie is a spot, and a direction along which two bodies move alike there. *)
Definition tie : Set := spot * zvector.
Definition bar_of '((f, d) : tie) := Bar (long_times (bottom f) d) (long_cross (top f) d).

Definition same_spot (f g : spot) : {f = g} + {f <> g}.
Proof. decide equality; [apply Z.eq_dec | decide equality; apply Z.eq_dec]. Defined.

Definition pins (plane : bool) spots : list tie :=
  list_prod (nodup same_spot spots) (if plane then firstn 2 axes else axes).

Section Computing.
  Open Scope Z_scope.

  Definition skew_ties a b c e normal : list tie :=
    let across := zminus c a in let v := zminus e c in
    let f := spot_along a b (long_dot normal (zcross across v)) (long_dot normal normal) in
    let g := Spot (zplus (top f) (long_times (long_dot normal across) normal)) (bottom f) in
    [(f, normal); (g, zminus b a); (f, v)].

  (* Places along ab, and the gap, are all multiplied by `whole`. *)
  Definition parallel_ties a b c e : list tie :=
    let u := zminus b a in let whole := zdot u u in
    let at_c := zdot (zminus c a) u in let at_e := zdot (zminus e a) u in
    let twice_middle := Z.max 0 (Z.min at_c at_e) + Z.min whole (Z.max at_c at_e) in
    let gap := zminus (ztimes whole (zminus c a)) (ztimes at_c u) in
    let pin := Spot (zplus (top (spot_along a b twice_middle (2 * whole))) gap) (2 * whole) in
    if zequal gap zzero then pins false (pin :: meeting a b c e) else [(pin, u); (pin, gap)].

  Definition thick_ties a b c e :=
    let normal := zcross (zminus b a) (zminus e c) in
    if zequal normal zzero then parallel_ties a b c e else skew_ties a b c e normal.
End Computing.

(* Like `coordinates`, for the goal alone. It shares work, so deeply nested terms stay cheap. *)
Ltac expand := cbv [along velocity turn twist_plus twist_times dot cross plus minus times zero
  x y z shift spin].

(* ---- What the ties must be ---- *)

Definition position scale f := shrunk scale (located f).
Definition alike s t p d := dot d (velocity s p) = dot d (velocity t p).
Definition level (plane : bool) t :=
  plane = true -> z (shift t) = 0 /\ x (spin t) = 0 /\ y (spin t) = 0.
Definition kept scale s t (ties : list tie) :=
  forall f d, In (f, d) ties -> alike s t (position scale f) (real d).

(* Each tie is a joint, up to the length of its direction, and together they keep every joint. *)
Definition stand_for plane scale (ties : list tie) (joints : vector -> vector -> Prop) :=
  (forall f d, In (f, d) ties ->
     IZR (bottom f) <> 0 /\ exists d' k, joints (position scale f) d' /\ real d = times k d') /\
  forall s t, level plane s -> level plane t -> kept scale s t ties ->
    forall p d, joints p d -> alike s t p d.

Lemma stand_for_same plane scale ties (joints others : vector -> vector -> Prop) :
  (forall p d, joints p d <-> others p d) ->
  stand_for plane scale ties joints -> stand_for plane scale ties others.
Proof.
  intros same [are_joints enough]; split.
  - intros f d (proper & d' & k & joined%same & multiple)%are_joints; eauto.
  - intros s t ? ? ? p d joined%same; auto.
Qed.

Lemma stand_for_nothing plane scale (joints : vector -> vector -> Prop) :
  (forall p d, ~ joints p d) -> stand_for plane scale [] joints.
Proof. intros none; split; [easy | intros s t _ _ _ p d []%none]. Qed.

Lemma alike_times s t p d k : alike s t p d -> alike s t p (times k d).
Proof. intros same%(f_equal (Rmult k)); unfold alike; coordinates; lra. Qed.

Lemma bar_of_spec scale f d s t : IZR (bottom f) <> 0 ->
  work scale (bar_of (f, d)) s = work scale (bar_of (f, d)) t <->
  alike s t (position scale f) (real d).
Proof.
  intros proper; cbn [bar_of]; rewrite long_times_spec, long_cross_spec.
  fold (bar_through (top f) (bottom f) d); rewrite !work_through by easy.
  pose proof (scale_positive scale).
  replace (times _ (point scale (top f))) with (position scale f)
    by (unfold position, shrunk, located, point; vector_ring).
  split; [|now intros ->]; intros same; apply Rmult_eq_reg_l in same; [easy|].
  apply Rmult_integral_contrapositive_currified; lra.
Qed.

Theorem bars_are_exact plane scale ties joints s t :
  stand_for plane scale ties joints -> level plane s -> level plane t ->
  (forall p d, joints p d -> alike s t p d) <->
  (forall bar, In bar (map bar_of ties) -> work scale bar s = work scale bar t).
Proof.
  intros [are_joints enough] first second; split.
  - intros all bar ([f d] & <- & (proper & d' & k & joined & multiple)%are_joints)%in_map_iff.
    apply bar_of_spec; [easy|]; rewrite multiple; auto using alike_times.
  - intros all; apply enough; auto; intros f d listed.
    apply bar_of_spec; [now apply are_joints in listed | now apply all, in_map].
Qed.

(* ---- Pins ---- *)

Lemma pins_listed plane spots f d : In (f, d) (pins plane spots) <->
  In f spots /\ In d (if plane then firstn 2 axes else axes).
Proof. unfold pins, tie; now rewrite in_prod_iff, nodup_In. Qed.

Lemma pins_hold plane scale spots s t f : level plane s -> level plane t ->
  kept scale s t (pins plane spots) -> In f spots ->
  velocity s (position scale f) = velocity t (position scale f).
Proof.
  intros first second all listed; set (p := position scale f).
  assert (on_axes : forall d, In d (if plane then firstn 2 axes else axes) -> alike s t p (real d))
    by (intros; now apply all, pins_listed).
  clearbody p; rewrite <- Forall_forall in on_axes; unfold alike in on_axes.
  destruct plane; cbn [firstn axes] in on_axes; unfold axes in on_axes;
    rewrite !Forall_cons_iff in on_axes; unfold dot, real in on_axes;
    cbn [x y z zx zy zz] in on_axes.
  - apply vector_eq; try lra; clear on_axes; coordinates.
    destruct (first eq_refl) as (-> & -> & ->), (second eq_refl) as (-> & -> & ->); ring.
  - apply vector_eq; lra.
Qed.

Lemma times_one a : a = times 1 a.
Proof. vector_ring. Qed.

Theorem pins_spec plane scale spots set : outline spots set ->
  stand_for plane scale (pins plane spots) (fun p _ => exists q, p = shrunk scale q /\ set q).
Proof.
  intros [inside spanning]; split.
  - intros f d [[proper there]%inside _]%pins_listed; split; [easy|].
    exists (real d), 1; split; [now exists (located f) | apply times_one].
  - intros s t first second all p d (q & -> & (f & g & k & one & other & ->)%spanning).
    unfold alike; rewrite <- shrunk_along, !velocity_along.
    fold (position scale f) (position scale g).
    now rewrite !(pins_hold plane scale spots s t).
Qed.

(* ---- Thick rods that are not parallel ---- *)

Definition feet a b c e s t := let gap := minus (along c e t) (along a b s) in
  dot gap (minus b a) = 0 /\ dot gap (minus e c) = 0.

Lemma feet_unique a b c e s t s' t' : cross (minus b a) (minus e c) <> zero ->
  feet a b c e s t -> feet a b c e s' t' -> s = s' /\ t = t'.
Proof.
  intros skew%length_positive [on_u on_v] [on_u' on_v'].
  set (u := minus b a) in *; set (v := minus e c) in *.
  set (w := minus (times (t - t') v) (times (s - s') u)).
  assert (dot w u = 0 /\ dot w v = 0) as [across_u across_v]
    by (clear skew; subst w u v; coordinates; lra).
  clearbody u v.
  split; apply Rminus_diag_uniq, (Rmult_eq_reg_l (dot (cross u v) (cross u v))); try lra.
  - transitivity (dot w v * dot u v - dot w u * dot v v); [|rewrite across_u, across_v; ring].
    clear; subst w; coordinates; ring.
  - transitivity (dot w v * dot u u - dot w u * dot u v); [|rewrite across_u, across_v; ring].
    clear; subst w; coordinates; ring.
Qed.

Lemma alike_three_ways s t p u v d : cross u v <> zero ->
  alike s t p (cross u v) -> alike s t p u -> alike s t p v -> alike s t p d.
Proof.
  intros skew%length_positive; unfold alike; generalize (velocity s p) (velocity t p).
  set (n := cross u v) in *; intros one other on_n on_u on_v.
  assert (parts : forall w, dot n n * dot d w =
    dot d n * dot n w + dot d (cross v n) * dot u w + dot d (cross n u) * dot v w)
    by (clear; intros; subst n; coordinates; ring).
  apply (Rmult_eq_reg_l (dot n n)); [now rewrite !parts, on_n, on_u, on_v | lra].
Qed.

(* The three joints at the feet keep all others: where the axes meet, they are a ball joint. *)
Lemma skew_joints_suffice a b c e s t one other p d :
  let u := minus b a in let v := minus e c in cross u v <> zero -> feet a b c e s t ->
  alike one other (along a b s) (cross u v) -> alike one other (along c e t) u ->
  alike one other (along a b s) v -> thick_joint a b c e p d -> alike one other p d.
Proof.
  intros u v skew found on_n on_u on_v.
  intros [(_ & s' & t' & first & second & listed)|[[parallel _]|[(s' & _ & ->) (t' & _ & same)]]].
  - destruct (feet_unique a b c e s t s' t') as [<- <-]; try easy.
    now destruct listed as [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]].
  - easy.
  - destruct (feet_unique a b c e s t s' t') as [<- <-]; auto.
    + unfold feet; rewrite same; clear; coordinates; split; ring.
    + rewrite <- same in on_u; now apply (alike_three_ways _ _ _ u v).
Qed.

Lemma real_step scale a b :
  real (zminus b a) = times (IZR (Zpos scale)) (minus (point scale b) (point scale a)).
Proof.
  pose proof (scale_positive scale); rewrite real_minus; unfold point.
  apply vector_eq; coordinates; field; lra.
Qed.

Lemma point_step scale a b :
  minus (point scale b) (point scale a) = shrunk scale (real (zminus b a)).
Proof. rewrite real_minus; unfold point, shrunk; vector_ring. Qed.

Lemma real_normal scale a b c e : real (zcross (zminus b a) (zminus e c)) =
  times (IZR (Zpos scale) * IZR (Zpos scale))
    (cross (minus (point scale b) (point scale a)) (minus (point scale e) (point scale c))).
Proof. rewrite real_cross, !(real_step scale); vector_ring. Qed.

Lemma point_normal scale a b c e :
  cross (minus (point scale b) (point scale a)) (minus (point scale e) (point scale c)) =
  shrunk scale (shrunk scale (real (zcross (zminus b a) (zminus e c)))).
Proof. rewrite real_cross, !point_step; unfold shrunk; vector_ring. Qed.

(* From the first foot, a step along the normal leads to the second axis. *)
Lemma second_foot a b c e : let r := minus c a in let u := minus b a in let v := minus e c in
  let n := cross u v in dot n n <> 0 ->
  plus (along a b (dot n (cross r v) / dot n n)) (times (dot n r / dot n n) n) =
  along c e (dot n (cross r u) / dot n n).
Proof.
  intros r u v n skew; unfold along; fold u v.
  replace c with (plus a r) by (subst r; vector_ring).
  clearbody r u v; subst n; revert skew; expand; intros skew; f_equal; now field.
Qed.

Lemma skew_ties_at_feet scale a b c e : let normal := zcross (zminus b a) (zminus e c) in
  normal <> zzero -> exists f g s t,
  skew_ties a b c e normal = [(f, normal); (g, zminus b a); (f, zminus e c)] /\
  IZR (bottom f) <> 0 /\ IZR (bottom g) <> 0 /\
  position scale f = along (point scale a) (point scale b) s /\
  position scale g = along (point scale c) (point scale e) t /\
  feet (point scale a) (point scale b) (point scale c) (point scale e) s t.
Proof.
  intros normal skew%real_nonzero%length_positive; rewrite <- real_dot in skew.
  unfold skew_ties; rewrite !long_dot_spec, long_times_spec.
  set (whole := zdot normal normal) in *; set (s := zdot normal (zcross _ _)).
  set (height := zdot normal (zminus c a)); set (f := spot_along _ _ _ _); set (g := Spot _ _).
  set (t := zdot normal (zcross (zminus c a) (zminus b a))).
  assert (proper : IZR whole <> 0) by lra.
  assert (at_f : located f = along (real a) (real b) (IZR s / IZR whole))
    by now apply located_along.
  assert (rise : located g = plus (located f) (times (IZR height / IZR whole) (real normal))).
  { unfold located, g; cbn [top bottom]; change (bottom f) with whole.
    rewrite real_plus, real_times; unfold Rdiv; vector_ring. }
  assert (at_g : located g = along (real c) (real e) (IZR t / IZR whole)).
  { rewrite rise, at_f; revert proper; clear; subst s t height whole normal.
    rewrite !real_dot, !real_cross, !real_minus; apply second_foot. }
  exists f, g, (IZR s / IZR whole), (IZR t / IZR whole); unfold feet, position, point.
  fold (shrunk scale); rewrite !shrunk_along, <- at_f, <- at_g; do 5 (split; [easy|]).
  rewrite rise; unfold normal, shrunk; rewrite real_cross, !real_minus.
  generalize (located f); intros p; expand; split; ring.
Qed.

Lemma skew_ties_spec scale a b c e : let normal := zcross (zminus b a) (zminus e c) in
  normal <> zzero -> stand_for false scale (skew_ties a b c e normal)
    (thick_joint (point scale a) (point scale b) (point scale c) (point scale e)).
Proof.
  intros normal nonzero; subst normal.
  destruct (skew_ties_at_feet scale a b c e nonzero)
    as (f & g & s & t & -> & f_proper & g_proper & at_f & at_g & found).
  assert (skew : cross (minus (point scale b) (point scale a))
                       (minus (point scale e) (point scale c)) <> zero).
  { intros parallel; apply (real_nonzero _ nonzero).
    rewrite (real_normal scale), parallel; vector_ring. }
  split.
  - intros h d [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; (split; [easy|]); do 2 eexists;
      (split; [|apply (real_normal scale) || apply (real_step scale)]);
      rewrite ?at_f, ?at_g; left; (split; [easy|]); exists s, t; destruct found; cbn [In]; auto 6.
  - intros one other _ _ all p d; apply (skew_joints_suffice _ _ _ _ s t); auto;
      rewrite <- ?at_f, <- ?at_g, ?point_normal, ?point_step;
      repeat apply alike_times; apply all; cbn [In]; auto.
Qed.

(* ---- Thick rods that are parallel ---- *)

Definition place a b q := dot (minus q a) (minus b a) / dot (minus b a) (minus b a).
Definition gap_to a b c := minus c (along a b (place a b c)).
Definition middle s t := (Rmax 0 (Rmin s t) + Rmin 1 (Rmax s t)) / 2.
Definition parallel_pin a b c e :=
  plus (along a b (middle (place a b c) (place a b e))) (times (1 / 2) (gap_to a b c)).

Lemma parallel_joints a b c e p d : cross (minus b a) (minus e c) = zero ->
  (p = parallel_pin a b c e /\ (d = minus b a \/ d = gap_to a b c \/ gap_to a b c = zero)) \/
  on_both a b c e p <-> thick_joint a b c e p d.
Proof.
  intros parallel; split.
  - intros [at_pin|shared]; right; [left; split | right]; assumption.
  - intros [[skew _]|[[_ at_pin]|shared]]; [easy | left | right]; assumption.
Qed.

Lemma meeting_has_no_gap a b c e p : a <> b -> cross (minus b a) (minus e c) = zero ->
  on_both a b c e p -> gap_to a b c = zero.
Proof.
  intros long%step_nonzero parallel in_line%parallel_and_meeting%parallel_multiple; auto.
  fold (place a b c) in in_line; unfold gap_to, along; rewrite <- in_line; vector_ring.
Qed.

Lemma share_extremes s t whole : 0 < whole ->
  Rmin (IZR s / whole) (IZR t / whole) = IZR (Z.min s t) / whole /\
  Rmax (IZR s / whole) (IZR t / whole) = IZR (Z.max s t) / whole.
Proof.
  intros positive%Rinv_0_lt_compat; unfold Rdiv; destruct (Z.le_ge_cases s t) as [order|order].
  - rewrite Z.min_l, Z.max_r by easy; apply IZR_le in order.
    now rewrite Rmin_left, Rmax_right by nra.
  - rewrite Z.min_r, Z.max_l by easy; apply IZR_le in order.
    now rewrite Rmin_right, Rmax_left by nra.
Qed.

Lemma middle_of_shares s t whole : 0 < IZR whole -> middle (IZR s / IZR whole) (IZR t / IZR whole) =
  IZR (Z.max 0 (Z.min s t) + Z.min whole (Z.max s t)) / IZR (2 * whole).
Proof.
  intros positive; unfold middle; pose proof (fun s t => share_extremes s t _ positive) as extremes.
  replace 0 with (0 / IZR whole) at 1 by (field; lra).
  replace 1 with (IZR whole / IZR whole) at 1 by (field; lra).
  rewrite (proj1 (extremes _ _)), !(proj2 (extremes _ _)), (proj1 (extremes _ _)).
  rewrite plus_IZR, mult_IZR; field; lra.
Qed.

Lemma place_of_point scale a b q : 0 < IZR (zdot (zminus b a) (zminus b a)) ->
  place (point scale a) (point scale b) (point scale q) =
  IZR (zdot (zminus q a) (zminus b a)) / IZR (zdot (zminus b a) (zminus b a)).
Proof.
  pose proof (scale_positive scale); unfold place; rewrite !point_step, !real_dot; unfold shrunk.
  generalize (real (zminus b a)) (real (zminus q a)); intros u w long; coordinates; field; lra.
Qed.

Lemma parallel_ties_at_pin scale a b c e : a <> b -> exists pin gap k,
  parallel_ties a b c e = (if zequal gap zzero then pins false (pin :: meeting a b c e)
                           else [(pin, zminus b a); (pin, gap)]) /\
  IZR (bottom pin) <> 0 /\ 0 < k /\
  position scale pin =
    parallel_pin (point scale a) (point scale b) (point scale c) (point scale e) /\
  real gap = times k (gap_to (point scale a) (point scale b) (point scale c)).
Proof.
  intros distinct; pose proof (scale_positive scale).
  assert (long : 0 < IZR (zdot (zminus b a) (zminus b a))).
  { rewrite real_dot, real_minus; apply length_positive, step_nonzero.
    now intros ?%real_injective. }
  do 2 eexists; exists (IZR (zdot (zminus b a) (zminus b a)) * IZR (Zpos scale)).
  split; [reflexivity|]; unfold parallel_pin, gap_to.
  rewrite !place_of_point, middle_of_shares by easy.
  set (whole := zdot (zminus b a) (zminus b a)) in *; set (at_c := zdot (zminus c a) _).
  set (twice := (Z.max 0 _ + _)%Z); clearbody whole at_c twice.
  unfold position, shrunk, located, spot_along, point; cbn [top bottom]; autorewrite with to_real.
  generalize (real a) (real b) (real c); intros a' b' c'.
  repeat split; [lra | now apply Rmult_lt_0_compat | expand; f_equal; field; lra ..].
Qed.

Lemma on_both_shrunk scale a b c e p :
  on_both (point scale a) (point scale b) (point scale c) (point scale e) p <->
  exists q, p = shrunk scale q /\ on_both (real a) (real b) (real c) (real e) q.
Proof.
  unfold on_both; rewrite !on_segment_shrunk; split.
  - intros [(q & -> & on_ab) (? & <-%shrunk_injective & on_ce)]; now exists q.
  - intros (q & -> & on_ab & on_ce); split; now exists q.
Qed.

Lemma outline_add f spots (set : vector -> Prop) : IZR (bottom f) <> 0 -> outline spots set ->
  outline (f :: spots) (fun p => p = located f \/ set p).
Proof.
  intros proper [inside spanning]; split.
  - intros g [<-|[]%inside]; auto.
  - intros p [->|(g & h & s & ? & ? & ?)%spanning]; [exists f, f, 0 | exists g, h, s];
      cbn [In]; auto using along_itself.
Qed.

Lemma points_differ scale a b : a <> b -> point scale a <> point scale b.
Proof. now intros distinct ?%shrunk_injective%real_injective. Qed.

Lemma parallel_ties_spec scale a b c e : a <> b -> zcross (zminus b a) (zminus e c) = zzero ->
  stand_for false scale (parallel_ties a b c e)
    (thick_joint (point scale a) (point scale b) (point scale c) (point scale e)).
Proof.
  intros distinct no_normal.
  assert (parallel : cross (minus (point scale b) (point scale a))
                           (minus (point scale e) (point scale c)) = zero).
  { rewrite point_normal, no_normal, real_zero; unfold shrunk; vector_ring. }
  eapply stand_for_same; [intros p d; apply parallel_joints, parallel|].
  destruct (parallel_ties_at_pin scale a b c e distinct)
    as (pin & gap & k & -> & proper & positive & <- & multiple).
  pose proof (fun p => meeting_has_no_gap _ _ _ _ p (points_differ scale a b distinct) parallel)
    as apart.
  set (true_gap := gap_to _ _ _) in *; clearbody true_gap.
  assert (inverse : true_gap = times (/ k) (real gap))
    by (rewrite multiple; apply vector_eq; coordinates; field; lra).
  destruct (zequal_spec gap zzero) as [->|open%real_nonzero].
  - (* On one axis: a ball joint at the pin, and at each shared point. *)
    assert (true_gap = zero) by (rewrite inverse, real_zero; vector_ring).
    eapply stand_for_same; [|apply pins_spec, outline_add, meeting_spec; assumption].
    intros p d; cbv beta; rewrite on_both_shrunk; split.
    + intros (q & -> & [->|shared]); [left | right]; eauto.
    + intros [[-> _]|(q & -> & shared)]; [exists (located pin) | exists q]; auto.
  - assert (true_gap <> zero) by (intros ->; apply open; rewrite multiple; vector_ring).
    split.
    + intros f d [[= <- <-]|[[= <- <-]|[]]]; (split; [easy|]); do 2 eexists;
        (split; [|apply (real_step scale) || exact multiple]); auto.
    + intros s t _ _ all p d [[-> [->|[->|closed]]]|closed%apart]; try easy;
        rewrite ?point_step, ?inverse; apply alike_times, all; cbn [In]; auto.
Qed.

Theorem thick_ties_spec scale a b c e : a <> b -> stand_for false scale (thick_ties a b c e)
  (thick_joint (point scale a) (point scale b) (point scale c) (point scale e)).
Proof.
  intros distinct; unfold thick_ties.
  destruct (zequal_spec (zcross (zminus b a) (zminus e c)) zzero);
    auto using parallel_ties_spec, skew_ties_spec.
Qed.

(* ---- No joint feels a rod spin about its own axis ---- *)

Definition unfelt a b p d := dot d (velocity (turn a b) p) = 0.

Lemma unfelt_alike a b p d s t : a <> b -> unfelt a b p d ->
  velocity s a = velocity t a -> velocity s b = velocity t b -> alike s t p d.
Proof.
  intros distinct still at_a at_b; destruct (agree_at_two_points s t a b) as [k ->]; auto.
  unfold alike; transitivity (dot d (velocity t p) + k * dot d (velocity (turn a b) p)).
  - generalize (turn a b); intros spinning; expand; ring.
  - rewrite still; ring.
Qed.

Lemma skew_joints_unfelt a b c e s t p d : feet a b c e s t ->
  In (p, d) [(along a b s, cross (minus b a) (minus e c)); (along c e t, minus b a);
             (along a b s, minus e c)] -> unfelt a b p d /\ unfelt c e p d.
Proof.
  intros [on_u on_v] [[= <- <-]|[[= <- <-]|[[= <- <-]|[]]]]; unfold unfelt;
    split; try (expand; ring).
  set (gap := minus _ (along a b s)) in *; set (u := minus b a) in *; set (v := minus e c) in *.
  transitivity (dot gap u * dot v v - dot gap v * dot u v); [|rewrite on_u, on_v; ring].
  subst gap u v; expand; ring.
Qed.

Lemma parallel_joints_unfelt a b c e at_c at_pin gap k p d :
  c = plus (along a b at_c) gap -> e = plus c (times k (minus b a)) ->
  p = plus (along a b at_pin) (times (1 / 2) gap) -> d = minus b a \/ d = gap \/ gap = zero ->
  unfelt a b p d /\ unfelt c e p d.
Proof. intros -> -> -> [->|[->| ->]]; unfold unfelt; expand; split; ring. Qed.

Theorem thick_joints_unfelt a b c e p d : a <> b -> thick_joint a b c e p d ->
  unfelt a b p d /\ unfelt c e p d.
Proof.
  intros long%step_nonzero.
  intros [(_ & s & t & on_u & on_v & listed)|[(parallel & at_pin & direction)|[on_ab on_ce]]].
  - now apply (skew_joints_unfelt a b c e s t).
  - apply cross_zero_swap, parallel_multiple in parallel; [|easy].
    eapply (parallel_joints_unfelt a b c e (place a b c) _ (gap_to a b c));
      [unfold gap_to; vector_ring | rewrite <- parallel; vector_ring
      | exact at_pin | exact direction].
  - split; [destruct on_ab as (s & _ & ->) | destruct on_ce as (s & _ & ->)];
      unfold unfelt; expand; ring.
Qed.
