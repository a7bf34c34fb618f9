(* A network in integers, as the checker sees it, and what makes that a true picture of it. *)
From RGC Require Export Vectors.

(* Lengths are counted in units of 1 / scale, which makes all of them integers. *)
Definition point (scale : positive) (a : zvector) := times (/ IZR (Zpos scale)) (real a).

(* A bar is a force along a line, with its moment about the origin. *)
Record bar := Bar { force : zvector; moment : zvector }.
Definition work scale b t :=
  IZR (Zpos scale) * dot (real (force b)) (shift t) + dot (real (moment b)) (spin t).

(* The bar along d through the point a / w. *)
Definition bar_through (a : zvector) (w : Z) (d : zvector) := Bar (ztimes w d) (zcross a d).
Definition axes := [ZVector 1 0 0; ZVector 0 1 0; ZVector 0 0 1].

Lemma scale_positive scale : 0 < IZR (Zpos scale).
Proof. now apply IZR_lt. Qed.

Lemma work_through scale a w d t : IZR w <> 0 -> work scale (bar_through a w d) t =
  IZR (Zpos scale) * IZR w * dot (real d) (velocity t (times (/ IZR w) (point scale a))).
Proof.
  intros nonzero; pose proof (scale_positive scale).
  unfold work, bar_through, point; cbn [force moment]; autorewrite with to_real.
  coordinates; field; lra.
Qed.

(* The corners of the box are computed once, as every pair of bodies compares them. *)
Record body := Body {
  number : N; corners : list zvector; radius : Z; box_low : zvector; box_high : zvector }.

Record scene := Scene {
  in_the_plane : bool;
  scale : positive;
  bodies : list body;
  (* The bars that tie two bodies; none if they do not touch; None if that cannot be decided. *)
  contact : body -> body -> option (list bar) }.

Definition agree_on (sc : scene) (a : body) s t :=
  forall c, In c (corners a) -> velocity s (point (scale sc) c) = velocity t (point (scale sc) c).
Definition joined net i j p d := joint net i j p d \/ joint net j i p d.

Record pictures (sc : scene) (net : network) : Prop := {
  same_plane : flat net = in_the_plane sc;
  numbered : map number (bodies sc) = map N.of_nat (seq 0 (length (bodies sc)));
  two_corners : forall a, In a (bodies sc) -> exists c e more, corners a = c :: e :: more /\ c <> e;
  holds_only_bodies : forall i p, holds net i p -> exists a, In a (bodies sc) /\ number a = i;
  joins_only_bodies :
    forall i j p d, joined net i j p d -> exists a, In a (bodies sc) /\ number a = i;
  holds_corners : forall a c, In a (bodies sc) -> In c (corners a) ->
    holds net (number a) (point (scale sc) c);
  (* The velocities of a body's corners fix those of its points, and all that its joints feel. *)
  corners_fix_points : forall a s t p, In a (bodies sc) -> agree_on sc a s t ->
    holds net (number a) p -> velocity s p = velocity t p;
  corners_fix_joints : forall a s t j p d, In a (bodies sc) -> agree_on sc a s t ->
    joined net (number a) j p d -> dot d (velocity s p) = dot d (velocity t p);
  contact_is_exact : forall a b bars s t, In a (bodies sc) -> In b (bodies sc) ->
    (number a < number b)%N -> contact sc a b = Some bars -> allowed net s -> allowed net t ->
    (forall p d, joined net (number a) (number b) p d ->
      dot d (velocity s p) = dot d (velocity t p))
    <-> (forall bar, In bar bars -> work (scale sc) bar s = work (scale sc) bar t);
  contact_is_real : forall a b bar bars, In a (bodies sc) -> In b (bodies sc) ->
    (number a < number b)%N -> contact sc a b = Some (bar :: bars) ->
    exists p d, joined net (number a) (number b) p d }.

(* What each kind of network provides: a scene, unless its coordinates are unfit. *)
Definition pictured (attempt : option scene) net := forall sc, attempt = Some sc -> pictures sc net.
