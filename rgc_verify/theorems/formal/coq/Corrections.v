(* The counterexamples behind the corrections to the paper. *)
From RGC Require Export Drawn.

(* A motif has one floppy mode if it has a motion, with body 0 at rest and body 2 turning, of which
   the pins' equations make every motion a multiple. *)
Lemma motif_has_one_mode n pins twists : let mode i := nth (N.to_nat i) twists rest in
  (2 < n)%N -> Forall (allowed (motif n pins)) twists -> rate (mode 2%N) <> rate (mode 0%N) ->
  every pins (fun '(i, j, p) => pinned (mode i) (mode j) p) ->
  (forall m, every pins (fun '(i, j, p) => pinned (m i) (m j) p) ->
    let w := (rate (m 2%N) - rate (m 0%N)) / rate (mode 2%N) in
    every (numbers n) (fun i =>
      slide_x (m i) = slide_x (m 0%N) + w * slide_x (mode i) /\
      slide_y (m i) = slide_y (m 0%N) + w * slide_y (mode i) /\
      rate (m i) = rate (m 0%N) + w * rate (mode i))) ->
  floppy_modes (motif n pins) 1.
Proof.
  intros mode enough level turns kept spans.
  assert (mode_allowed : forall i, allowed (motif n pins) (mode i)).
  { intros i; unfold mode; destruct (nth_in_or_default (N.to_nat i) twists rest) as [| ->].
    - now apply (proj1 (Forall_forall _ _) level).
    - apply allowed_rest. }
  assert (moves : motion (motif n pins) mode) by now apply motif_motion.
  apply (one_floppy_mode _ mode moves).
  - intros one; apply turns; f_equal.
    apply (as_one_same_twist (motif n pins) _ _ _ _ eq_refl moves one); try easy;
      apply motif_has_length; lia.
  - intros m [m_allowed multiple%spans]%motif_motion; cbv zeta in multiple.
    set (w := _ / _) in multiple; rewrite every_iff in multiple.
    exists w, (m 0%N); split; [easy|]. intros i p _ [(U & V & W)%in_numbers%multiple _].
    rewrite (allowed_in_plane (motif n pins) (m i)), (allowed_in_plane (motif n pins) (m 0%N)),
      (allowed_in_plane (motif n pins) (mode i)), U, V, W by easy.
    rewrite !plane_velocity; vector_ring.
Qed.

Ltac only_mode twists := apply (motif_has_one_mode _ _ twists);
  [easy|repeat constructor|numbers_only; lra|numbers_only; lra|intros m; numbers_only; lra].
Ltac by_area := rewrite collinear_iff by (repeat constructor); numbers_only; lra.
Ltac meet_at_shares r s t := exists zero; split; [exists r|split; [exists s|exists t]]; same_point.

(* ---- The claim 2d3 ---- *)

(* On three distinct pins in a line, motif 2D3 has one floppy mode. *)
Theorem collinear_2d3 :
  floppy_modes (motif 3 [(0, 2, Vector 0 0 0); (0, 1, Vector 2 0 0); (1, 2, Vector 5 0 0)]%N) 1.
Proof. only_mode [rest; turn_about (Vector 2 0 0) 5; turn_about zero 3]. Qed.

(* ---- The claim 2d5 ---- *)

(* With concurrent spokes, motif 2D5 has one floppy mode, though no hub's pins are collinear. *)
Theorem concurrent_2d5 :
  let p1 := Vector 1 0 0 in let p3 := Vector 0 1 0 in let p5 := Vector (-1) (-1) 0 in
  let p2 := Vector 3 0 0 in let p4 := Vector 0 5 0 in let p6 := Vector (-2) (-2) 0 in
  concurrent p1 p2 p3 p4 p5 p6 /\ ~ collinear p1 p3 p5 /\ ~ collinear p2 p4 p6 /\ floppy_modes
    (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) 1.
Proof.
  intros; repeat apply conj; [meet_at_shares (-1 / 2) (-1 / 4) (-1)|by_area|by_area|].
  only_mode [rest; turn_about zero 4; turn_about p1 6; turn_about p3 5; turn_about p5 8].
Qed.

(* With parallel spokes it has one floppy mode, though no hub's pins are collinear. *)
Theorem parallel_2d5 :
  let p1 := Vector 0 0 0 in let p3 := Vector 2 0 0 in let p5 := Vector 1 3 0 in
  let p2 := Vector 0 1 0 in let p4 := Vector 2 1 0 in let p6 := Vector 1 4 0 in
  parallel p1 p2 p3 p4 /\ parallel p3 p4 p5 p6 /\
  ~ collinear p1 p3 p5 /\ ~ collinear p2 p4 p6 /\ floppy_modes
    (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) 1.
Proof.
  intros; repeat apply conj; [same_point|same_point|by_area|by_area|].
  only_mode [rest; plane_twist (-1) 0 0; turn_about p1 1; turn_about p3 1; turn_about p5 1].
Qed.

(* With both hubs' pins collinear it has one floppy mode, though the spokes are not parallel. *)
Theorem concurrent_ladder_2d5 :
  let p1 := Vector (-1) 1 0 in let p3 := Vector 0 1 0 in let p5 := Vector 1 1 0 in
  let p2 := Vector (-2) 2 0 in let p4 := Vector 0 2 0 in let p6 := Vector 2 2 0 in
  concurrent p1 p2 p3 p4 p5 p6 /\ ~ parallel p1 p2 p3 p4 /\
  collinear p1 p3 p5 /\ collinear p2 p4 p6 /\ floppy_modes
    (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) 1.
Proof.
  intros; repeat apply conj; [meet_at_shares (-1) (-1) (-1)|distinct_points|by_area|by_area|].
  only_mode [rest; turn_about zero 1; turn_about p1 2; turn_about p3 2; turn_about p5 2].
Qed.

(* The paper's own exception is real: a ladder with parallel rungs has one floppy mode. *)
Theorem parallel_ladder_2d5 :
  let p1 := Vector 0 0 0 in let p3 := Vector 1 0 0 in let p5 := Vector 3 0 0 in
  let p2 := Vector 0 2 0 in let p4 := Vector 1 2 0 in let p6 := Vector 3 2 0 in
  floppy_modes
    (motif 5 [(0, 2, p1); (1, 2, p2); (0, 3, p3); (1, 3, p4); (0, 4, p5); (1, 4, p6)]%N) 1.
Proof.
  intros.
  only_mode [rest; plane_twist (-2) 0 0; turn_about p1 1; turn_about p3 1; turn_about p5 1].
Qed.

(* ---- The claim laman ---- *)

(* A square with the diagonal 0-1 is built by two of Henneberg's steps, and fits the corrected
   wording, but not the printed one. *)
Theorem braced_square_is_laman : let edges := [(0, 3); (1, 3); (0, 2); (1, 2); (0, 1)]%nat in
  henneberg 4 edges /\ laman 4 edges /\ ~ laman_as_printed 4 edges.
Proof.
  repeat split.
  - repeat constructor.
  - intros chosen; unfold vertex_count, edge_count; cbn.
    destruct (chosen 0%nat), (chosen 1%nat), (chosen 2%nat), (chosen 3%nat); cbn; lia.
  - intros exact; now specialize (exact (Nat.leb 2) (le_n 2)).
Qed.

(* As a truss of five bars, that square is rigid. *)
Theorem braced_square_is_rigid : rigid (members (in_plane
  [[(0, 0); (0, 1)]; [(1, 1); (0, 1)]; [(0, 0); (1, 0)]; [(1, 1); (1, 0)]; [(0, 0); (1, 1)]]%Q)).
Proof.
  set (net := members _). intros m moves.
  assert (pin : forall i j p,
    joint net i j (plane_point p) zero -> pinned (m i) (m j) (plane_point p)).
  { intros i j p joined; apply (pinned_iff net); try apply moves; [easy|].
    apply alike_in_all_directions; intros; apply moves, joined. }
  assert (pins : every [(0%N, 4%N, (0, 0)); (1%N, 4%N, (1, 1)); (0%N, 1%N, (0, 1));
                        (2%N, 4%N, (0, 0)); (3%N, 4%N, (1, 1)); (2%N, 3%N, (1, 0))]%Q
    (fun '(i, j, p) => pinned (m i) (m j) (plane_point p))).
  { cbn [every fold_right]; repeat (split; [apply pin; cbv - [plane_point]; auto|]); easy. }
  assert (same : every (numbers 5) (fun i => slide_x (m i) = slide_x (m 4%N) /\
    slide_y (m i) = slide_y (m 4%N) /\ rate (m i) = rate (m 4%N))).
  { revert pins; numbers_only; lra. }
  exists (m 4%N); split; [apply moves|]. intros i p _ listed%fibre_is_listed; f_equal.
  rewrite every_iff in same; apply (plane_twist_eq net); try apply moves; auto.
Qed.
