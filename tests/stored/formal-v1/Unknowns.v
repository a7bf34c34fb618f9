(* Twists as the unknowns of rows, and the probes that measure them. *)
From RGC Require Export Elimination Scenes.
Local Open Scope R_scope.

(* Twist i has six unknowns. An extra unknown stands for a right-hand side. *)
Definition unknowns_of (i : N) :=
  let n := N.succ_pos i in [n~0~0~0; n~0~0~1; n~0~1~0; n~0~1~1; n~1~0~0; n~1~0~1]%positive.
Definition extra (q : N) := ((N.succ_pos q)~1~1~0)%positive.

Definition twist_row i (b : bar) : row := combine (unknowns_of i)
  [zx (force b); zy (force b); zz (force b); zx (moment b); zy (moment b); zz (moment b)].
(* The bar b feels twists i and j alike. *)
Definition tie i j b : row := twist_row i b ++ map (fun e => (fst e, (- snd e)%Z)) (twist_row j b).

(* One bar for each of the six coordinates of a twist, and for the three that leave the plane. *)
Definition all_six := map (fun d => Bar d zzero) axes ++ map (Bar zzero) axes.
Definition out_of_plane (sc : scene) := if in_the_plane sc
  then [Bar (ZVector 0 0 1) zzero; Bar zzero (ZVector 1 0 0); Bar zzero (ZVector 0 1 0)] else [].
(* Three bars at each corner. *)
Definition corner_bars (a : body) := flat_map (fun c => map (bar_through c 1) axes) (corners a).

(* The two first of some points, if all lie on the line through those. *)
Definition axis_of (points : list zvector) := match points with
  | c :: e :: more => if negb (zequal c e) &&
      forallb (fun p => zequal (zcross (zminus e c) (zminus p c)) zzero) more
      then Some (c, e) else None
  | _ => None end.

(* Bars that stop those parts of a twist which move none of the points, or are not allowed. *)
Definition steadying sc points := if in_the_plane sc then out_of_plane sc else
  match axis_of points with Some (c, e) => [Bar zzero (zminus e c)] | None => [] end.

(* A probe reads one component of the velocity at one corner of a body. *)
Record probe := Probe { probed : body; probe_bar : bar }.

Definition probe_rows (place : body -> N) (probes : list probe) : list row :=
  map (fun '(q, pr) => twist_row (place (probed pr)) (probe_bar pr) ++ [(extra q, (-1)%Z)])
    (numbered_from 0 probes).
Definition extras_of (probes : list probe) := map (fun e => extra (fst e)) (numbered_from 0 probes).

Lemma velocity_linear s k t p :
  velocity (twist_plus s (twist_times k t)) p = plus (velocity s p) (times k (velocity t p)).
Proof. vector_ring. Qed.

Section Unknowns.
  Variables (sc : scene) (net : network).
  Hypothesis picture : pictures sc net.
  Let unit := IZR (Zpos (scale sc)).

  Definition twist_in (g : positive -> R) i := let n := N.succ_pos i in
    Twist (times (/ unit) (Vector (g n~0~0~0) (g n~0~0~1) (g n~0~1~0))%positive)
          (Vector (g n~0~1~1) (g n~1~0~0) (g n~1~0~1))%positive.

  Definition assignment (m : N -> twist) (extras : N -> R) (u : positive) := match u with
    | n~0~0~0 => (unit * x (shift (m (Pos.pred_N n))))%R
    | n~0~0~1 => (unit * y (shift (m (Pos.pred_N n))))%R
    | n~0~1~0 => (unit * z (shift (m (Pos.pred_N n))))%R
    | n~0~1~1 => x (spin (m (Pos.pred_N n)))
    | n~1~0~0 => y (spin (m (Pos.pred_N n)))
    | n~1~0~1 => z (spin (m (Pos.pred_N n)))
    | n~1~1~0 => extras (Pos.pred_N n)
    | _ => 0%R end%positive.

  Lemma unit_positive : 0 < unit.
  Proof. apply scale_positive. Qed.

  Lemma twist_eq s t : shift s = shift t -> spin s = spin t -> s = t.
  Proof. destruct s, t; cbn; congruence. Qed.

  Lemma twist_in_assignment m extras i : twist_in (assignment m extras) i = m i.
  Proof.
    pose proof unit_positive. unfold twist_in; cbn [assignment]; rewrite N.pos_pred_succ.
    apply twist_eq; apply vector_eq; coordinates; field; lra.
  Qed.

  Lemma extra_in_assignment m extras q : assignment m extras (extra q) = extras q.
  Proof. cbn; now rewrite N.pos_pred_succ. Qed.

  Lemma value_twist_row g i b : value g (twist_row i b) = work (scale sc) b (twist_in g i).
  Proof.
    pose proof unit_positive. unfold work, twist_in, real; fold unit.
    cbn [twist_row unknowns_of combine value]; coordinates; field; lra.
  Qed.

  Lemma value_tie g i j b :
    value g (tie i j b) = work (scale sc) b (twist_in g i) - work (scale sc) b (twist_in g j).
  Proof. unfold tie; rewrite value_app, <- !value_twist_row; cbn; rewrite !opp_IZR; ring. Qed.

  Lemma solution_bars g i bars : solution (map (twist_row i) bars) g <->
    forall b, In b bars -> work (scale sc) b (twist_in g i) = 0.
  Proof. rewrite solution_map; now setoid_rewrite value_twist_row. Qed.

  Lemma solution_ties g i j bars : solution (map (tie i j) bars) g <->
    forall b, In b bars -> work (scale sc) b (twist_in g i) = work (scale sc) b (twist_in g j).
  Proof. rewrite solution_map; setoid_rewrite value_tie. split; intros H b ?%H; lra. Qed.

  (* Rows of full rank leave every twist at rest. *)
  Lemma at_rest modulus rank rows exact numbers used m extras : (1 < modulus)%Z ->
    determines modulus rank rows (flat_map unknowns_of numbers ++ map extra used) = true ->
    Forall2 (alike modulus) rows exact -> solution exact (assignment m extras) ->
    (forall i, In i numbers \/ m i = rest) -> (forall q, In q used \/ extras q = 0) ->
    (forall i, m i = rest) /\ forall q, extras q = 0.
  Proof.
    intros large full same solved other_twists other_extras.
    assert (all_zero : forall u, assignment m extras u = 0).
    { apply (determines_zero _ _ large _ _ _ _ full same solved).
      assert (back : forall n, N.succ_pos (Pos.pred_N n) = n).
      { intros n.
        assert (N.pos (N.succ_pos (Pos.pred_N n)) = N.pos n); [|congruence].
        now rewrite N.succ_pos_spec, N.succ_pos_pred. }
      intros [[[n|n|]|[n|n|]|]|[[n|n|]|[n|n|]|]|]; cbn [assignment]; auto; rewrite in_app_iff.
      all: try (destruct (other_twists (Pos.pred_N n)) as [| ->]; [|right; cbn; ring];
        left; left; apply in_flat_map; exists (Pos.pred_N n); unfold unknowns_of; rewrite back;
        cbn; tauto).
      destruct (other_extras (Pos.pred_N n)) as [H%(in_map extra)|]; [|tauto].
      unfold extra in H at 1; rewrite back in H; tauto. }
    split; [intros i|intros q; now rewrite <- (extra_in_assignment m), all_zero].
    rewrite <- (twist_in_assignment m extras); unfold twist_in; rewrite !all_zero.
    apply twist_eq; vector_ring.
  Qed.

  (* ---- What particular bars say of a twist ---- *)

  Lemma work_linear b s k t :
    work (scale sc) b (twist_plus s (twist_times k t)) =
      work (scale sc) b s + k * work (scale sc) b t.
  Proof. unfold work; coordinates; ring. Qed.

  Lemma work_rest b : work (scale sc) b rest = 0.
  Proof. unfold work; coordinates; ring. Qed.

  Lemma work_at_corner c d t : work (scale sc) (bar_through c 1 d) t =
    unit * dot (real d) (velocity t (point (scale sc) c)).
  Proof. rewrite work_through by lra; fold unit. coordinates; field. Qed.

  Lemma all_six_fix s t :
    (forall b, In b all_six -> work (scale sc) b s = work (scale sc) b t) -> s = t.
  Proof.
    intros H%Forall_forall. pose proof unit_positive. cbn in H; rewrite !Forall_cons_iff in H.
    unfold work, real in H; fold unit in H; cbn in H; coordinates.
    apply twist_eq; apply vector_eq; nra.
  Qed.

  Lemma corner_bars_fix a s t : agree_on sc a s t <->
    forall b, In b (corner_bars a) -> work (scale sc) b s = work (scale sc) b t.
  Proof.
    pose proof unit_positive. split.
    - intros agree b (c & ? & (d & <- & _)%in_map_iff)%in_flat_map.
      now rewrite !work_at_corner, (agree c).
    - intros same c corner.
      assert (E : Forall (fun d => dot (real d) (velocity s (point (scale sc) c)) =
                                   dot (real d) (velocity t (point (scale sc) c))) axes).
      { apply Forall_forall; intros d ?. apply (Rmult_eq_reg_l unit); [|lra].
        rewrite <- !work_at_corner. apply same, in_flat_map; eauto using in_map. }
      unfold axes in E; rewrite !Forall_cons_iff in E.
      unfold dot, real in E; cbn [x y z zx zy zz] in E.
      apply vector_eq; lra.
  Qed.

  Lemma out_of_plane_allowed t :
    allowed net t <-> forall b, In b (out_of_plane sc) -> work (scale sc) b t = 0.
  Proof.
    pose proof unit_positive. unfold allowed, out_of_plane; rewrite (same_plane _ _ picture).
    destruct (in_the_plane sc); [|easy]. rewrite <- Forall_forall, !Forall_cons_iff.
    unfold work, real; fold unit; cbn [force moment zx zy zz zzero]; coordinates.
    split; [intros (-> & -> & ->); repeat split; try ring; auto|intros; repeat split; nra].
  Qed.

  (* Take from a twist its spin about the line of the points, if they have one. *)
  Definition steadied points t := if in_the_plane sc then t else match axis_of points with
    | Some (c, e) => let about := turn (point (scale sc) c) (point (scale sc) e) in
        twist_plus t (twist_times (- dot (spin t) (spin about) / dot (spin about)
          (spin about)) about)
    | None => t end.

  Lemma point_injective c e : point (scale sc) c = point (scale sc) e -> c = e.
  Proof.
    pose proof (Rinv_0_lt_compat _ unit_positive). unfold point; fold unit. intros E.
    apply real_injective. split_vector E; apply vector_eq; coordinates; nra.
  Qed.

  Lemma turn_moves_no_point_in_line c e p :
    cross (minus (real e) (real c)) (minus (real p) (real c)) = zero ->
    velocity (turn (point (scale sc) c) (point (scale sc) e)) (point (scale sc) p) = zero.
  Proof.
    assert (turning : forall a b q, velocity (turn a b) q = cross (minus b a) (minus q a))
      by (intros; vector_ring).
    assert (scaling :
      forall k a b q, cross (minus (times k b) (times k a)) (minus (times k q) (times k a)) =
      times (k * k) (cross (minus b a) (minus q a))) by (intros; vector_ring).
    intros in_line; unfold point; rewrite turning, scaling, in_line; vector_ring.
  Qed.

  Lemma steadied_spec points t : allowed net t -> allowed net (steadied points t) /\
    (forall c, In c points ->
      velocity (steadied points t) (point (scale sc) c) = velocity t (point (scale sc) c)) /\
    forall b, In b (steadying sc points) -> work (scale sc) b (steadied points t) = 0.
  Proof.
    pose proof unit_positive. intros permitted; unfold steadied, steadying.
    destruct (in_the_plane sc) eqn:plane; [now rewrite <- out_of_plane_allowed|].
    split; [unfold allowed; now rewrite (same_plane _ _ picture), plane|].
    destruct points as [|c [|e more]]; cbn [axis_of]; try easy.
    destruct (zequal_spec c e) as [|distinct]; [easy|]. cbn [negb andb].
    destruct (forallb _ _) eqn:in_line; [rewrite forallb_forall in in_line|easy]. cbv zeta. split.
    - intros p inside. rewrite velocity_linear, turn_moves_no_point_in_line.
      + generalize (velocity t (point (scale sc) p)); intros; set (k :=
          _ / _); clearbody k; vector_ring.
      + destruct inside as [<-|[<-|E%in_line]]; [vector_ring..|].
        destruct (zequal_spec (zcross (zminus e c) (zminus p c)) zzero) as [F%(f_equal real)|];
          [|easy].
        now autorewrite with to_real in F.
    - intros b [<-|[]]. set (about := turn _ _).
      assert (long : dot (spin about) (spin about) <> 0)
        by (intros E%dot_self_zero%minus_zero%point_injective; congruence).
      assert (along_axis : real (zminus e c) = times unit (spin about)).
      { rewrite real_minus; subst about; unfold point; fold unit.
        apply vector_eq; coordinates; field; lra. }
      unfold work; cbn [force moment]; rewrite along_axis, real_zero. clearbody about.
      coordinates; now field.
  Qed.

  (* ---- Probes ---- *)

  Definition on_a_corner pr :=
    In (probed pr) (bodies sc) /\ In (probe_bar pr) (corner_bars (probed pr)).

  Lemma labelled (probes : list probe) : forall targets start, length targets = length probes ->
    exists extras : N -> R, map (fun e => extras (fst e)) (numbered_from start probes) = targets.
  Proof.
    induction probes as [|pr probes IH]; intros [|t targets] start; try easy.
    - now exists (fun _ => 0).
    - intros [= (extras & <-)%(IH _ (N.succ start))].
      exists (fun q => if (q =? start)%N then t else extras q); cbn. rewrite N.eqb_refl; f_equal.
      apply map_ext_in; intros [q ?] []%numbered_from_in; cbn.
      destruct (N.eqb_spec q start); [lia|reflexivity].
  Qed.

  (* If independent rows imply those of the probes, then the probes can take any readings. *)
  Lemma any_readings modulus rank rows place probes : (1 < modulus)%Z ->
    independent modulus rank rows (extras_of probes) = true ->
    (forall g, solution rows g -> solution (probe_rows place probes) g) ->
    forall targets, length targets = length probes -> exists g, solution rows g /\
      map (fun pr => work (scale sc) (probe_bar pr) (twist_in g (place (probed pr)))) probes =
        targets.
  Proof.
    intros large free_extras implied targets (extras & <-)%(labelled _ _ 0%N).
    destruct (independent_solvable _ _ large _ _ free_extras (assignment (fun _ => rest) extras))
      as (g & solved & given).
    exists g; split; [assumption|]. apply implied in solved.
    assert (E : forall start, map snd (numbered_from start probes) = probes)
      by (clear; induction probes; cbn; congruence).
    rewrite <- (E 0%N) at 1; rewrite map_map. apply map_ext_in; intros [q pr] inside; cbn [fst snd].
    unfold probe_rows in solved; rewrite solution_map in solved; specialize (solved _ inside).
    cbv beta iota in solved; rewrite value_app, value_twist_row in solved; cbn [value] in solved.
    rewrite given, extra_in_assignment in solved; [lra|]. apply in_map_iff; now exists (q, pr).
  Qed.
End Unknowns.
