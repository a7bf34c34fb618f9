(* The words that the theorems about the paper use, beyond those of Definitions.v. *)
From RGC Require Export Definitions.

(* The points lie in the plane z = 0. *)
Definition on_plane points := Forall (fun p => z p = 0) points.

(* Twice the signed area of the triangle abc. *)
Definition bracket a b c := (x b - x a) * (y c - y a) - (x c - x a) * (y b - y a).

(* The point p is on the line through a and b. *)
Definition on_line a b p := exists s, p = along a b s.

(* One line passes through all three points. *)
Definition collinear p q r := exists a b, on_line a b p /\ on_line a b q /\ on_line a b r.

(* The lines ab, ce and fg have a point in common. *)
Definition concurrent a b c e f g := exists p, on_line a b p /\ on_line c e p /\ on_line f g p.

(* The lines ab and ce have the same direction. *)
Definition parallel a b c e := cross (minus b a) (minus e c) = zero.

(* Body i is more than a point: it holds two points of the plane. *)
Definition has_length net i :=
  exists p q, on_plane [p; q] /\ p <> q /\ holds net i p /\ holds net i q.

(* Body i has no joint with another body, except perhaps at the point c. *)
Definition held_only_at net i c :=
  forall j p d, j <> i -> joint net i j p d \/ joint net j i p d -> p = c.

(* Bodies i and j both hold the point p, and there they move alike in every direction. *)
Definition hinged net i j p := holds net i p /\ holds net j p /\ forall d, joint net i j p d.

(* Each pin (a, b, p) is a place where some body of group a meets some body of group b. *)
Definition meet_at (meet : N -> N -> vector -> Prop) (groups : list (list N)) pins :=
  forall a b p, In (a, b, p) pins -> exists i j,
    In i (nth (N.to_nat a) groups []) /\ In j (nth (N.to_nat b) groups []) /\ meet i j p.

(* The bodies can be straight rods: the pins of body i lie on line i, which is y = a x + b. *)
Definition pins_in_line (lines : list (R * R)) (pins : list (N * N * vector)) :=
  let on i p := let '(a, b) := nth (N.to_nat i) lines (0, 0) in y p = a * x p + b /\ z p = 0 in
  Forall (fun '(i, j, p) => on i p /\ on j p) pins.

(* In a graph on the vertices 0 to n - 1: how many are chosen. *)
Definition vertex_count n (chosen : nat -> bool) := length (filter chosen (seq 0 n)).

(* How many edges join two chosen vertices. *)
Definition edge_count edges (chosen : nat -> bool) :=
  length (filter (fun '(a, b) => andb (chosen a) (chosen b)) edges).

(* The paper's wording: exactly 2V' - 3 edges within each subgraph, even if those of one vertex
   are let off. *)
Definition laman_as_printed n edges := (forall chosen, 2 <= vertex_count n chosen ->
  edge_count edges chosen = 2 * vertex_count n chosen - 3)%nat.

(* The corrected wording: exactly 2V - 3 edges in all, and at most 2V' - 3 within a subgraph. *)
Definition laman n edges := (length edges = 2 * n - 3 /\ forall chosen,
  2 <= vertex_count n chosen -> edge_count edges chosen <= 2 * vertex_count n chosen - 3)%nat.

(* The graphs that Henneberg's first step builds from an edge: join a new vertex to two others. *)
Inductive henneberg : nat -> list (nat * nat) -> Prop :=
  | one_edge : henneberg 2 [(0, 1)%nat]
  | new_vertex n edges a b : henneberg n edges -> (a < b < n)%nat ->
      henneberg (S n) ((a, n) :: (b, n) :: edges).
