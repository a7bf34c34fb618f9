(* What the theorems mean. A reader who trusts Coq's kernel needs to read only this file. *)
From Coq Require Export QArith Reals List.
Export ListNotations.
Open Scope R_scope.

Record vector := Vector { x : R; y : R; z : R }.
Definition zero := Vector 0 0 0.
Definition plus a b := Vector (x a + x b) (y a + y b) (z a + z b).
Definition minus a b := Vector (x a - x b) (y a - y b) (z a - z b).
Definition times k a := Vector (k * x a) (k * y a) (k * z a).
Definition dot a b := x a * x b + y a * y b + z a * z b.
Definition cross a b :=
  Vector (y a * z b - z a * y b) (z a * x b - x a * z b) (x a * y b - y a * x b).

(* A twist is an infinitesimal rigid motion. It gives each point a velocity. *)
Record twist := Twist { shift : vector; spin : vector }.
Definition velocity t p := plus (shift t) (cross (spin t) p).

(* A network is bodies, numbered from 0, and the joints between them. *)
Record network := Network {
  flat : bool;                                 (* it moves only within the plane z = 0 *)
  holds : N -> vector -> Prop;                 (* body i holds the point p *)
  joint : N -> N -> vector -> vector -> Prop   (* at p, bodies i and j move alike along d *) }.
Definition present net i := exists p, holds net i p.
Definition allowed net t := flat net = true -> z (shift t) = 0 /\ x (spin t) = 0 /\ y (spin t) = 0.

(* An infinitesimal motion gives each body a twist, and keeps every joint. *)
Definition motion net (m : N -> twist) := (forall i, allowed net (m i)) /\
  forall i j p d, joint net i j p d -> dot d (velocity (m i) p) = dot d (velocity (m j) p).

(* One twist gives all points of the chosen bodies their velocities v. A straight rod that spins
   about its own axis moves none of its points, so that does not count. *)
Definition as_one net (chosen : N -> Prop) (v : N -> vector -> vector) :=
  exists t, allowed net t /\ forall i p, chosen i -> holds net i p -> v i p = velocity t p.
Definition mutually_rigid net (group : list N) :=
  forall m, motion net m -> as_one net (fun i => In i group) (fun i => velocity (m i)).
Definition rigid net :=
  forall m, motion net m -> as_one net (fun _ => True) (fun i => velocity (m i)).

(* There are k motions, of which every motion is just one mixture, apart from a rigid motion. *)
Fixpoint mixture (weights : list R) (modes : list (N -> twist)) i p := match weights, modes with
  | w :: weights, m :: modes => plus (times w (velocity (m i) p)) (mixture weights modes i p)
  | _, _ => zero end.
Definition floppy_modes net k := exists modes, length modes = k /\ Forall (motion net) modes /\
  forall m, motion net m -> exists! weights, length weights = k /\
    as_one net (fun _ => True) (fun i p => minus (velocity (m i) p) (mixture weights modes i p)).

(* A component is mutually rigid, and no body can be added. The list has only components, none
   twice, and any two mutually rigid bodies are together in one of them. *)
Definition component net group := group <> [] /\ NoDup group /\ Forall (present net) group /\
  mutually_rigid net group /\
  forall i, present net i -> mutually_rigid net (i :: group) -> In i group.
Definition components net groups :=
  Forall (component net) groups /\ ForallOrdPairs (fun g h => ~ incl g h) groups /\
  forall i j, present net i -> present net j -> mutually_rigid net [i; j] ->
    exists group, In group groups /\ In i group /\ In j group.

(* A fibre is a polyline, and is one stiff body. A rod is a fibre of two points. *)
Record drawing := Drawing { planar : bool; fibres : list (list vector) }.
Definition plane_point '(a, b) := Vector (Q2R a) (Q2R b) 0.
Definition space_point '(a, b, c) := Vector (Q2R a) (Q2R b) (Q2R c).
Definition in_plane points := Drawing true (map (map plane_point) points).
Definition in_space points := Drawing false (map (map space_point) points).
Definition vertices drawn (i : N) := nth (N.to_nat i) (fibres drawn) [].
Definition along a b s := plus a (times s (minus b a)).
Definition on_segment a b p := exists s, 0 <= s <= 1 /\ p = along a b s.
Definition on_fibre drawn i p := exists a b,
  In (a, b) (combine (vertices drawn i) (tl (vertices drawn i))) /\ on_segment a b p.

(* Fibres are hinged at every point that they share; the members of a truss, at shared vertices. *)
Definition touching drawn := Network (planar drawn) (on_fibre drawn)
  (fun i j p _ => on_fibre drawn i p /\ on_fibre drawn j p).
Definition members drawn := Network (planar drawn) (on_fibre drawn)
  (fun i j p _ => In p (vertices drawn i) /\ In p (vertices drawn j)).

(* Thick rods ab and ce keep their gap, and their places on each other. The points f and g are the
   feet of their common perpendicular. Parallel rods meet at the middle of their shared stretch. *)
Definition thick_joint a b c e p d := let u := minus b a in let v := minus e c in
  (cross u v <> zero /\ exists s t, let f := along a b s in let g := along c e t in
     dot (minus g f) u = 0 /\ dot (minus g f) v = 0 /\
     In (p, d) [(f, cross u v); (g, u); (f, v)]) \/
  (cross u v = zero /\ let place q := dot (minus q a) u / dot u u in
     let middle := (Rmax 0 (Rmin (place c) (place e)) + Rmin 1 (Rmax (place c) (place e))) / 2 in
     let gap := minus c (along a b (place c)) in
     p = plus (along a b middle) (times (1 / 2) gap) /\ (d = u \/ d = gap \/ gap = zero)) \/
  (on_segment a b p /\ on_segment c e p).
Definition within reach a b c e := exists p q,
  on_segment a b p /\ on_segment c e q /\ dot (minus p q) (minus p q) <= reach * reach.
Definition thick_rods (rods : list (Q * Q * Q * (Q * Q * Q) * Q)) :=  (* ends, and diameter *)
  let drawn := in_space (map (fun '(a, b, _) => [a; b]) rods) in
  let radius i := Q2R (nth (N.to_nat i) (map snd rods) 0%Q) / 2 in
  Network false (on_fibre drawn) (fun i j p d => (i < j)%N /\ exists a b c e,
    vertices drawn i = [a; b] /\ vertices drawn j = [c; e] /\
    within (radius i + radius j) a b c e /\ thick_joint a b c e p d).

(* A contact graph at one position: only its pairs are joined, and each of them really is. *)
Definition only (pairs : list (N * N)) net := Network (flat net) (holds net)
  (fun i j p d => (In (i, j) pairs \/ In (j, i) pairs) /\ joint net i j p d).
Definition all_joined (pairs : list (N * N)) net :=
  forall i j, In (i, j) pairs -> exists p d, joint net i j p d \/ joint net j i p d.

(* A motif: n bodies, each as wide as the plane, and pins (i, j, p) at any real points. *)
Definition motif (n : N) (pins : list (N * N * vector)) :=
  Network true (fun i p => (i < n)%N /\ z p = 0) (fun i j p _ => In (i, j, p) pins).
