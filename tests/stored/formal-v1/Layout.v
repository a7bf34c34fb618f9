(* From rational coordinates to numbered bodies with integer corners, each in a box. *)
From Coq Require Import Nnat.
From RGC Require Export Scenes.

Section Computing.
  Open Scope Z_scope.

  (* ---- The unit of length ---- *)

  Definition denominators (numbers : list Q) := fold_right
    (fun q seen => if existsb (Pos.eqb (Qden q)) seen then seen else Qden q :: seen) [] numbers.
  Definition common_multiple := fold_right (fun d => Z.lcm (Zpos d)) 1.
  Definition common_divisor (value : Q -> Z) :=
    fold_right (fun q g => if g =? 1 then 1 else Z.gcd g (value q)).

  (* Division is slow, and few denominators differ, so their quotients are kept. *)
  Definition quotients multiple := map (fun d => (d, multiple / Zpos d)).
  Fixpoint quotient multiple (known : list (positive * Z)) d := match known with
    | (d', k) :: known => if (d' =? d)%positive then k else quotient multiple known d
    | [] => multiple / Zpos d end.

  (* The least scale that makes the numbers whole, however they are written, and how it does. *)
  Definition units (numbers : list Q) : positive * (Q -> Z) :=
    let distinct := denominators numbers in
    let multiple := common_multiple distinct in
    let known := quotients multiple distinct in
    let enlarged q := quotient multiple known (Qden q) * Qnum q in
    let spare := common_divisor enlarged multiple numbers in
    (Z.to_pos (multiple / spare), fun q => enlarged q / spare).

  (* ---- Boxes ---- *)

  Definition each f a b := ZVector (f (zx a) (zx b)) (f (zy a) (zy b)) (f (zz a) (zz b)).
  Definition extreme f points := fold_right (each f) (hd zzero points) points.

  (* This runs on every pair of bodies. Unlike &&, an `if` stops at the first failure. *)
  Definition boxes_meet low high low' high' :=
    if zx high <? zx low' then false else if zx high' <? zx low then false else
    if zy high <? zy low' then false else if zy high' <? zy low then false else
    if zz high <? zz low' then false else if zz high' <? zz low then false else true.
  Definition neighbours a b := boxes_meet (box_low a) (box_high a) (box_low b) (box_high b).

  (* ---- Bodies ---- *)

  Definition boxed i points r := Body i points r
    (zminus (extreme Z.min points) (ZVector r r r)) (zplus (extreme Z.max points) (ZVector r r r)).
  Definition segments {A} (points : list A) := combine points (tl points).
  Definition fit a := (0 <=? radius a) && (2 <=? length (corners a))%nat &&
    forallb (fun '(c, e) => negb (zequal c e)) (segments (corners a)).

  (* A shape is the points of a fibre, and its radius. *)
  Definition shape : Set := list (Q * Q * Q) * Q.
  Definition numbers_of (s : shape) := snd s :: flat_map (fun '(a, b, c) => [a; b; c]) (fst s).
  Definition corner (whole : Q -> Z) '(a, b, c) := ZVector (whole a) (whole b) (whole c).
  Definition body_of whole i (s : shape) := boxed i (map (corner whole) (fst s)) (whole (snd s)).
  Fixpoint bodies_from whole i shapes := match shapes with
    | s :: shapes => body_of whole i s :: bodies_from whole (N.succ i) shapes
    | [] => [] end.

  Definition scene_of plane shapes contact :=
    let (scale, whole) := units (flat_map numbers_of shapes) in
    let bodies := bodies_from whole 0 shapes in
    if forallb fit bodies then Some (Scene plane scale bodies contact) else None.
End Computing.

(* ---- The unit of length is right ---- *)

Lemma denominators_complete q numbers : In q numbers -> In (Qden q) (denominators numbers).
Proof.
  induction numbers as [|q' numbers IH]; [easy|]; cbn; fold (denominators numbers).
  destruct existsb eqn:seen; intros [->|later]; cbn; auto.
  now apply existsb_exists in seen as (d & found & ->%Pos.eqb_eq).
Qed.

Lemma common_multiple_spec ds :
  (0 < common_multiple ds)%Z /\ forall d, In d ds -> (Zpos d | common_multiple ds)%Z.
Proof.
  induction ds as [|d ds [positive divides]]; [easy|]; cbn; fold (common_multiple ds); split.
  - pose proof (Z.lcm_nonneg (Zpos d) (common_multiple ds)).
    pose proof (Z.lcm_eq_0 (Zpos d) (common_multiple ds)); lia.
  - intros d' [->|later]; eauto using Z.divide_lcm_l, Z.divide_lcm_r, Z.divide_trans.
Qed.

Lemma common_divisor_spec value start numbers : (0 < start)%Z ->
  let g := common_divisor value start numbers in
  (0 < g)%Z /\ (g | start)%Z /\ forall q, In q numbers -> (g | value q)%Z.
Proof.
  intros positive; induction numbers as [|q numbers IH]; cbn.
  - now repeat split; try apply Z.divide_refl.
  - fold (common_divisor value start numbers); set (g := common_divisor _ _ _) in *.
    destruct IH as (above & of_start & of_values), (g =? 1)%Z.
    + repeat split; auto using Z.divide_1_l.
    + repeat split.
      * pose proof (Z.gcd_nonneg g (value q)); pose proof (Z.gcd_eq_0_l g (value q)); lia.
      * eauto using Z.gcd_divide_l, Z.divide_trans.
      * intros q' [->|later]; eauto using Z.gcd_divide_l, Z.gcd_divide_r, Z.divide_trans.
Qed.

Lemma quotient_spec multiple ds d :
  quotient multiple (quotients multiple ds) d = (multiple / Zpos d)%Z.
Proof. induction ds as [|d' ds IH]; cbn; [|destruct (Pos.eqb_spec d' d) as [->|]]; auto. Qed.

Lemma IZR_quotient a b : (0 < b)%Z -> (b | a)%Z -> IZR (a / b) = IZR a / IZR b.
Proof.
  intros positive [k ->]; rewrite Z.div_mul, mult_IZR by lia.
  apply IZR_lt in positive; field; lra.
Qed.

Lemma units_spec numbers scale whole q : units numbers = (scale, whole) -> In q numbers ->
  Q2R q = / IZR (Zpos scale) * IZR (whole q).
Proof.
  unfold units; set (multiple := common_multiple _); set (enlarged := fun q => (_ * Qnum q)%Z).
  destruct (common_multiple_spec (denominators numbers)) as [large of_denominators].
  destruct (common_divisor_spec enlarged multiple numbers large)
    as (small & of_multiple & of_values).
  set (spare := common_divisor _ _ _) in *; intros [= <- <-] listed.
  rewrite Z2Pos.id by (apply Z.div_str_pos; auto using Z.divide_pos_le).
  rewrite !IZR_quotient, mult_IZR, quotient_spec by (try apply of_values; auto).
  rewrite IZR_quotient by (easy || auto using denominators_complete).
  apply IZR_lt in large, small; fold multiple in large; pose proof (scale_positive (Qden q)).
  unfold Q2R; field; lra.
Qed.

(* ---- Boxes hold their bodies ---- *)

Definition near reach p q := dot (minus p q) (minus p q) <= reach * reach.

(* The box holds the ball of radius r about p. *)
Definition covers low high r p :=
  IZR (zx low) + r <= x p <= IZR (zx high) - r /\ IZR (zy low) + r <= y p <= IZR (zy high) - r /\
  IZR (zz low) + r <= z p <= IZR (zz high) - r.

Lemma near_itself reach p : near reach p p.
Proof. unfold near; coordinates; pose proof (Rle_0_sqr reach); unfold Rsqr in *; lra. Qed.

Lemma one_square_of_three a b c r : 0 <= r -> a * a + b * b + c * c <= r * r -> - r <= a <= r.
Proof. intros; assert (a * a <= r * r) by nra; clear H0; nra. Qed.

Lemma covers_meet low high r p low' high' r' q : covers low high r p -> covers low' high' r' q ->
  0 <= r + r' -> near (r + r') p q -> boxes_meet low high low' high' = true.
Proof.
  unfold covers, near; coordinates; intros first second reach close.
  set (dx := x p - x q) in close; set (dy := y p - y q) in close; set (dz := z p - z q) in close.
  pose proof (one_square_of_three dx dy dz _ reach ltac:(lra)).
  pose proof (one_square_of_three dy dz dx _ reach ltac:(lra)).
  pose proof (one_square_of_three dz dx dy _ reach ltac:(lra)).
  clear close; subst dx dy dz; unfold boxes_meet.
  now rewrite !(proj2 (Z.ltb_ge _ _)) by (apply le_IZR; lra).
Qed.

Lemma between_ends low high a b s : low <= a <= high -> low <= b <= high -> 0 <= s <= 1 ->
  low <= a + s * (b - a) <= high.
Proof. nra. Qed.

Lemma covers_segment low high r a b p :
  covers low high r a -> covers low high r b -> on_segment a b p -> covers low high r p.
Proof.
  intros (? & ? & ?) (? & ? & ?) (s & share & ->); split; [|split]; now apply between_ends.
Qed.

Lemma covers_integers low high r c :
  (zx low + r <= zx c <= zx high - r /\ zy low + r <= zy c <= zy high - r /\
   zz low + r <= zz c <= zz high - r)%Z -> covers low high (IZR r) (real c).
Proof. intros; repeat split; cbn; rewrite <- ?plus_IZR, <- ?minus_IZR; apply IZR_le; lia. Qed.

Lemma segment_box a b p :
  on_segment (real a) (real b) p -> covers (each Z.min a b) (each Z.max a b) 0 p.
Proof. apply covers_segment; apply covers_integers; cbn; repeat split; lia. Qed.

Definition in_its_box a :=
  forall c, In c (corners a) -> covers (box_low a) (box_high a) (IZR (radius a)) (real c).

Lemma boxed_spec i points r : in_its_box (boxed i points r).
Proof.
  intros c listed; apply covers_integers; cbn in *; unfold extreme; generalize (hd zzero points).
  induction points as [|e points IH]; [easy|]; intros start; cbn.
  destruct listed as [->|later]; [|specialize (IH later start)]; repeat split; lia.
Qed.

(* ---- The points of a body, in whole units ---- *)

Definition on_body a p :=
  exists c e, In (c, e) (segments (corners a)) /\ on_segment (real c) (real e) p.

Lemma segment_ends {A} (points : list A) c e :
  In (c, e) (segments points) -> In c points /\ In e points.
Proof.
  intros listed; split; [now apply in_combine_l in listed|].
  apply in_combine_r in listed; destruct points; cbn in *; auto.
Qed.

Lemma segments_map {A B} (f : A -> B) points :
  segments (map f points) = map (fun '(c, e) => (f c, f e)) (segments points).
Proof.
  destruct points as [|c points]; [easy|]; revert c.
  induction points as [|e points IH]; [easy|]; intros c; cbn; f_equal; apply IH.
Qed.

Lemma corner_is_an_end {A} (points : list A) c : (2 <= length points)%nat -> In c points ->
  exists e, In (c, e) (segments points) \/ In (e, c) (segments points).
Proof.
  induction points as [|a [|b points] IH]; cbn [length]; try lia.
  intros _ [->|[->|later]]; [exists b; cbn; auto | exists a; cbn; auto |].
  destruct IH as [e [found|found]]; [destruct points; [easy | cbn; lia] | now right | ..];
    exists e; [left | right]; now right.
Qed.

Lemma ends_on_segment a b : on_segment a b a /\ on_segment a b b.
Proof. split; [exists 0 | exists 1]; (split; [lra | vector_ring]). Qed.

Record sound_body a : Prop := {
  radius_nonnegative : 0 <= IZR (radius a);
  enough_corners : (2 <= length (corners a))%nat;
  ends_differ : forall c e, In (c, e) (segments (corners a)) -> c <> e;
  corners_in_box : in_its_box a }.

Lemma fit_spec a : fit a = true -> in_its_box a -> sound_body a.
Proof.
  unfold fit; rewrite !andb_true_iff, forallb_forall, Z.leb_le, Nat.leb_le.
  intros [[thick long] differ] boxed; split; auto using IZR_le.
  intros c e listed%differ; now destruct (zequal_spec c e).
Qed.

Lemma corner_on_body a c : sound_body a -> In c (corners a) -> on_body a (real c).
Proof.
  intros sound listed; destruct (corner_is_an_end _ c (enough_corners a sound) listed) as [e [|]];
    [exists c, e | exists e, c]; split; auto; apply ends_on_segment.
Qed.

Lemma body_box a p :
  sound_body a -> on_body a p -> covers (box_low a) (box_high a) (IZR (radius a)) p.
Proof.
  intros sound (c & e & [first second]%segment_ends & on); revert on.
  apply covers_segment; now apply corners_in_box.
Qed.

Lemma near_bodies_are_neighbours a b p q : sound_body a -> sound_body b -> on_body a p ->
  on_body b q -> near (IZR (radius a) + IZR (radius b)) p q -> neighbours a b = true.
Proof.
  intros first second on_a on_b; apply covers_meet; auto using body_box.
  apply Rplus_le_le_0_compat; now apply radius_nonnegative.
Qed.

(* ---- The bodies are the shapes ---- *)

Lemma bodies_from_numbers whole shapes : forall n,
  let bodies := bodies_from whole (N.of_nat n) shapes in
  map number bodies = map N.of_nat (seq n (length bodies)).
Proof.
  induction shapes as [|s shapes IH]; [easy|]; intros n; cbn.
  now rewrite <- Nat2N.inj_succ, IH.
Qed.

Lemma bodies_from_spec whole shapes a : forall n, In a (bodies_from whole (N.of_nat n) shapes) <->
  exists k s, nth_error shapes k = Some s /\ a = body_of whole (N.of_nat (n + k)) s.
Proof.
  induction shapes as [|s shapes IH]; intros n; cbn [bodies_from In].
  - split; [easy | now intros ([|k] & s & ? & _)].
  - rewrite <- Nat2N.inj_succ, IH; split.
    + intros [<-|(k & s' & found & ->)].
      * exists O, s; now rewrite Nat.add_0_r.
      * exists (S k), s'; now rewrite Nat.add_succ_r.
    + intros ([|k] & s' & found & ->).
      * left; injection found as ->; now rewrite Nat.add_0_r.
      * right; exists k, s'; now rewrite Nat.add_succ_r.
Qed.

(* The scene's bodies are the fibres of the drawing, with these radii. *)
Record laid_out sc drawn (radii : list Q) : Prop := {
  laid_flat : planar drawn = in_the_plane sc;
  laid_in_order : map number (bodies sc) = map N.of_nat (seq 0 (length (bodies sc)));
  laid_all : forall i, vertices drawn i <> [] -> exists a, In a (bodies sc) /\ number a = i;
  laid_sound : forall a, In a (bodies sc) -> sound_body a;
  laid_corners : forall a, In a (bodies sc) ->
    vertices drawn (number a) = map (point (scale sc)) (corners a);
  laid_radius : forall a, In a (bodies sc) ->
    Q2R (nth (N.to_nat (number a)) radii 0%Q) = / IZR (Zpos (scale sc)) * IZR (radius a) }.

Lemma scene_of_spec plane shapes touch sc :
  scene_of plane shapes touch = Some sc -> contact sc = touch /\
  laid_out sc (Drawing plane (map (map space_point) (map fst shapes))) (map snd shapes).
Proof.
  unfold scene_of; destruct units as [unit whole] eqn:chosen.
  destruct forallb eqn:all_fit; [|easy]; intros [= <-]; rewrite forallb_forall in all_fit.
  assert (exact : forall k s q, nth_error shapes k = Some s -> In q (numbers_of s) ->
                  Q2R q = / IZR (Zpos unit) * IZR (whole q)).
  { intros k s q found%nth_error_In listed; apply (units_spec _ _ _ _ chosen), in_flat_map; eauto. }
  pose proof (fun a => bodies_from_spec whole shapes a 0) as origin; cbn in origin.
  split; [easy|]; split; unfold vertices; cbn [bodies scale fibres].
  - reflexivity.
  - apply (bodies_from_numbers whole shapes 0).
  - intros i drawn; destruct (nth_error shapes (N.to_nat i)) as [s|] eqn:found.
    + exists (body_of whole i s); split; [apply origin|easy].
      exists (N.to_nat i), s; now rewrite N2Nat.id.
    + destruct drawn; apply nth_overflow; rewrite !map_length; now apply nth_error_None.
  - intros a listed; apply fit_spec; auto.
    apply origin in listed as (k & s & _ & ->); apply boxed_spec.
  - intros a (k & s & found & ->)%origin; cbn; rewrite Nat2N.id.
    erewrite nth_error_nth by (do 2 apply map_nth_error; exact found).
    rewrite map_map; apply map_ext_in; intros [[p q] r] listed.
    apply vector_eq; apply (exact k s _ found); right; apply in_flat_map;
      exists (p, q, r); cbn; auto.
  - intros a (k & s & found & ->)%origin; cbn; rewrite Nat2N.id.
    erewrite nth_error_nth by (apply map_nth_error; exact found).
    apply (exact k s _ found); now left.
Qed.

(* ---- From whole units back to the user's ---- *)

Definition shrunk scale := times (/ IZR (Zpos scale)).

Lemma shrunk_along scale a b s :
  along (shrunk scale a) (shrunk scale b) s = shrunk scale (along a b s).
Proof. unfold shrunk; vector_ring. Qed.

Lemma shrunk_injective scale p q : shrunk scale p = shrunk scale q -> p = q.
Proof.
  intros same; pose proof (scale_positive scale); split_vector same.
  apply vector_eq; apply (Rmult_eq_reg_l (/ IZR (Zpos scale))); auto; apply Rinv_neq_0_compat; lra.
Qed.

Lemma on_segment_shrunk scale a b p : on_segment (point scale a) (point scale b) p <->
  exists q, p = shrunk scale q /\ on_segment (real a) (real b) q.
Proof.
  split.
  - intros (s & share & ->); exists (along (real a) (real b) s).
    split; [apply shrunk_along | now exists s].
  - intros (q & -> & s & share & ->); exists s; now rewrite <- shrunk_along.
Qed.

Lemma on_fibre_shrunk scale drawn i a p : vertices drawn i = map (point scale) (corners a) ->
  on_fibre drawn i p <-> exists q, p = shrunk scale q /\ on_body a q.
Proof.
  intros same; unfold on_fibre; fold (segments (vertices drawn i)); rewrite same, segments_map.
  split.
  - intros (? & ? & ([c e] & [= <- <-] & listed)%in_map_iff & (q & -> & on)%on_segment_shrunk).
    exists q; split; [|exists c, e]; auto.
  - intros (q & -> & c & e & listed & on); exists (point scale c), (point scale e); split.
    + apply in_map_iff; now exists (c, e).
    + apply on_segment_shrunk; eauto.
Qed.
