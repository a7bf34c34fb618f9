(* The scene of each kind of network in Definitions.v, and the proof that it is a true picture. *)
From Coq Require Import FMapPositive.
From RGC Require Export Reach Joints.

Definition pinned_scene plane (points : list (list (Q * Q * Q))) (spots : body -> body -> list spot) :=
  scene_of plane (map (fun fibre => (fibre, 0%Q)) points)
    (fun a b => if neighbours a b then Some (map bar_of (pins plane (spots a b))) else Some []).
Definition lifted (points : list (list (Q * Q))) := map (map (fun '(a, b) => (a, b, 0%Q))) points.

Definition plane_scene points := pinned_scene true (lifted points) shared_points.
Definition space_scene points := pinned_scene false points shared_points.
Definition plane_members_scene points := pinned_scene true (lifted points) shared_corners.
Definition space_members_scene points := pinned_scene false points shared_corners.

Definition thick_contact one other :=
  if neighbours one other then
    match corners one, corners other with
    | [a; b], [c; e] => option_map
        (fun near : bool => if near then map bar_of (thick_ties a b c e) else [])
        (within_reach (radius one + radius other) a b c e)
    | _, _ => None end
  else Some [].
Definition rod_shape '((a, b, diameter) : Q * Q * Q * (Q * Q * Q) * Q) : shape :=
  ([a; b], (diameter / 2)%Q).
Definition thick_scene rods := scene_of false (map rod_shape rods) thick_contact.

(* For each body, those that follow it in a pair. *)
Definition partners (table : PositiveMap.t (list N)) i :=
  match PositiveMap.find (N.succ_pos i) table with Some found => found | None => [] end.
Definition table_of : list (N * N) -> PositiveMap.t (list N) := fold_right
  (fun '(i, j) table => PositiveMap.add (N.succ_pos i) (j :: partners table i) table)
  (PositiveMap.empty _).
Definition listed table i j :=
  existsb (N.eqb j) (partners table i) || existsb (N.eqb i) (partners table j).

Definition only_scene pairs := option_map (fun sc =>
  let table := table_of pairs in
  Scene (in_the_plane sc) (scale sc) (bodies sc)
    (fun a b => if listed table (number a) (number b) then contact sc a b else Some [])).

Definition touch_in_order sc i j :=
  match find (fun a => number a =? i)%N (bodies sc), find (fun b => number b =? j)%N (bodies sc) with
  | Some a, Some b => match contact sc a b with Some (_ :: _) => true | _ => false end
  | _, _ => false end.
Definition check_joined attempt (pairs : list (N * N)) := match attempt with
  | Some sc => forallb (fun '(i, j) => match (i ?= j)%N with
      | Lt => touch_in_order sc i j | Gt => touch_in_order sc j i | Eq => false end) pairs
  | None => false end.
