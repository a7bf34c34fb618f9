(* The scene of each kind of network in Definitions.v, and the proof that it is a true picture. *)
From Coq Require Import FMapPositive.
From RGC Require Export Reach Joints.

Definition pinned_scene plane points (spots : body -> body -> list spot) :=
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
  match find (fun a => number a =? i)%N (bodies sc),
        find (fun b => number b =? j)%N (bodies sc) with
  | Some a, Some b => match contact sc a b with Some (_ :: _) => true | _ => false end
  | _, _ => false end.
Definition check_joined attempt (pairs : list (N * N)) := match attempt with
  | Some sc => forallb (fun '(i, j) => match (i ?= j)%N with
      | Lt => touch_in_order sc i j | Gt => touch_in_order sc j i | Eq => false end) pairs
  | None => false end.

(* ---- What all drawn networks share ---- *)

Section Drawn.
  Variables (sc : scene) (drawn : drawing) (radii : list Q).
  Hypothesis laid : laid_out sc drawn radii.

  Lemma body_points a p : In a (bodies sc) ->
    on_fibre drawn (number a) p <-> exists q, p = shrunk (scale sc) q /\ on_body a q.
  Proof. intros listed; now apply on_fibre_shrunk, laid. Qed.

  Lemma fibre_is_drawn i p : on_fibre drawn i p -> vertices drawn i <> [].
  Proof. intros (a & b & listed & _) empty; now rewrite empty in listed. Qed.

  Lemma corner_on_fibre a c : In a (bodies sc) -> In c (corners a) ->
    on_fibre drawn (number a) (point (scale sc) c).
  Proof.
    intros listed own; apply body_points; [easy|]; exists (real c); split; [easy|].
    apply corner_on_body; [now apply laid | easy].
  Qed.

  Lemma corners_fix_fibre a s t p : In a (bodies sc) -> agree_on sc a s t ->
    on_fibre drawn (number a) p -> velocity s p = velocity t p.
  Proof.
    intros listed agree (q & -> & c & e & [first second]%segment_ends & k & _ & ->)%body_points;
      [|easy].
    rewrite <- shrunk_along, !velocity_along; f_equal; now apply agree.
  Qed.

  Lemma drawn_pictures joints : let net := Network (planar drawn) (on_fibre drawn) joints in
    (forall i j p d, joined net i j p d -> vertices drawn i <> []) ->
    (forall a s t j p d, In a (bodies sc) -> agree_on sc a s t ->
       joined net (number a) j p d -> alike s t p d) ->
    (forall a b bars, In a (bodies sc) -> In b (bodies sc) -> (number a < number b)%N ->
       contact sc a b = Some bars -> exists ties, bars = map bar_of ties /\
       stand_for (planar drawn) (scale sc) ties (joined net (number a) (number b))) ->
    pictures sc net.
  Proof.
    intros net joins_fibres fixed tied; split.
    - apply laid.
    - apply laid.
    - intros a [_ long differ _]%(laid_sound _ _ _ laid).
      destruct (corners a) as [|c [|e more]]; cbn in long; try lia.
      exists c, e, more; split; [easy | apply differ; now left].
    - intros i p held%fibre_is_drawn; now apply laid.
    - intros i j p d held%joins_fibres; now apply laid.
    - exact corner_on_fibre.
    - exact corners_fix_fibre.
    - exact fixed.
    - intros a b bars s t first second ordered (ties & -> & exact)%tied; auto.
      now apply bars_are_exact.
    - intros a b bar bars first second ordered ([|[f d] ties] & same & are_joints & _)%tied;
        try easy.
      destruct (are_joints f d) as (_ & d' & _ & joined & _); [now left | eauto].
  Qed.
End Drawn.

(* ---- Pinned fibres ---- *)

(* Fibres that are pinned at the points which both offer: all their points, or their vertices. *)
Lemma pinned_pictures plane points spots
    (offers : N -> vector -> Prop) (has : body -> vector -> Prop) :
  let drawn := Drawing plane (map (map space_point) points) in
  (forall i p, offers i p -> vertices drawn i <> []) ->
  (forall scale a p, vertices drawn (number a) = map (point scale) (corners a) ->
     offers (number a) p <-> exists q, p = shrunk scale q /\ has a q) ->
  (forall a p, sound_body a -> has a p -> on_body a p) ->
  (forall a b, sound_body a -> sound_body b -> outline (spots a b) (fun p => has a p /\ has b p)) ->
  pictured (pinned_scene plane points spots)
    (Network plane (on_fibre drawn) (fun i j p _ => offers i p /\ offers j p)).
Proof.
  intros drawn is_drawn scaled on_itself found sc [computed laid]%scene_of_spec.
  rewrite (map_map _ fst), map_id in laid; fold drawn in laid.
  pose proof (laid_sound _ _ _ laid) as sound.
  pose proof (fun a p listed => scaled _ a p (laid_corners _ _ _ laid a listed)) as offered.
  apply (drawn_pictures sc drawn _ laid); unfold joined; cbn [joint planar drawn].
  - intros i j p d [[own _]|[_ own]]; eauto.
  - intros a s t j p d listed agree both; assert (own : offers (number a) p) by tauto.
    apply offered in own as (q & -> & own); [|easy].
    unfold alike; f_equal; apply (corners_fix_fibre sc drawn _ laid a); auto.
    apply (body_points sc drawn _ laid); eauto.
  - intros a b bars first second _; rewrite computed.
    assert (same : forall p (d : vector),
      (exists q, p = shrunk (scale sc) q /\ has a q /\ has b q) <->
      offers (number a) p /\ offers (number b) p \/ offers (number b) p /\ offers (number a) p).
    { intros p _; rewrite !offered by easy; split.
      - intros (q & -> & ? & ?); left; split; now exists q.
      - intros [both|both]; destruct both as [(q & -> & ?) (? & <-%shrunk_injective & ?)];
          now exists q. }
    destruct (neighbours a b) eqn:boxes; intros [= <-].
    + eexists; split; [reflexivity|]; apply (stand_for_same _ _ _ _ _ same), pins_spec; auto.
    + exists []; split; [easy|]; apply (stand_for_same _ _ _ _ _ same), stand_for_nothing.
      intros p d (q & _ & on_a & on_b).
      rewrite (near_bodies_are_neighbours a b q q) in boxes; auto using near_itself; easy.
Qed.

Lemma touching_pictures plane points : pictured (pinned_scene plane points shared_points)
  (touching (Drawing plane (map (map space_point) points))).
Proof.
  apply (pinned_pictures plane points _ (on_fibre _) on_body);
    eauto using fibre_is_drawn, on_fibre_shrunk, shared_points_spec.
Qed.

Lemma members_pictures plane points : pictured (pinned_scene plane points shared_corners)
  (members (Drawing plane (map (map space_point) points))).
Proof.
  apply (pinned_pictures plane points _ (fun i p => In p (vertices _ i)) at_corner).
  - intros i p listed empty; now rewrite empty in listed.
  - intros scale a p ->; rewrite in_map_iff; split.
    + intros (c & <- & own); exists (real c); split; [|exists c]; easy.
    + intros (q & -> & c & own & ->); now exists c.
  - intros a p sound (c & own & ->); now apply corner_on_body.
  - intros a b _ _; apply shared_corners_spec.
Qed.

Lemma in_plane_lifted points :
  in_plane points = Drawing true (map (map space_point) (lifted points)).
Proof.
  unfold in_plane, lifted; f_equal; rewrite map_map; apply map_ext; intros fibre.
  rewrite map_map; apply map_ext; intros [a b]; cbn; f_equal; unfold Q2R; cbn; lra.
Qed.

Theorem plane_scene_pictures points : pictured (plane_scene points) (touching (in_plane points)).
Proof. rewrite in_plane_lifted; exact (touching_pictures true (lifted points)). Qed.

Theorem space_scene_pictures points : pictured (space_scene points) (touching (in_space points)).
Proof. exact (touching_pictures false points). Qed.

Theorem plane_members_scene_pictures points :
  pictured (plane_members_scene points) (members (in_plane points)).
Proof. rewrite in_plane_lifted; exact (members_pictures true (lifted points)). Qed.

Theorem space_members_scene_pictures points :
  pictured (space_members_scene points) (members (in_space points)).
Proof. exact (members_pictures false points). Qed.

(* ---- Thick rods ---- *)

Section Thick.
  Variables (sc : scene) (rods : list (Q * Q * Q * (Q * Q * Q) * Q)).
  Let drawn := in_space (map (fun '(a, b, _) => [a; b]) rods).
  Let net := thick_rods rods.
  Hypothesis laid : laid_out sc drawn (map snd (map rod_shape rods)).

  Lemma half_diameter a : In a (bodies sc) ->
    Q2R (nth (N.to_nat (number a)) (map snd rods) 0%Q) / 2 =
    / IZR (Zpos (scale sc)) * IZR (radius a).
  Proof.
    intros listed; rewrite <- (laid_radius _ _ _ laid a listed).
    generalize (N.to_nat (number a)); clear.
    induction rods as [|[[a b] diameter] more IH]; intros [|k]; cbn [nth map snd rod_shape];
      auto; try (unfold Q2R; cbn; lra).
    rewrite Qreals.Q2R_div by easy; f_equal; unfold Q2R; cbn; lra.
  Qed.

  Lemma rod_ends i a b : vertices drawn i = [a; b] -> exists rod c e, In rod (bodies sc) /\
    number rod = i /\ corners rod = [c; e] /\ c <> e /\
    a = point (scale sc) c /\ b = point (scale sc) e.
  Proof.
    intros ends; destruct (laid_all _ _ _ laid i) as (rod & listed & <-); [now rewrite ends|].
    rewrite (laid_corners _ _ _ laid rod listed) in ends.
    pose proof (ends_differ _ (laid_sound _ _ _ laid rod listed)) as differ.
    destruct (corners rod) as [|c [|e [|]]] eqn:own; try easy; injection ends as <- <-.
    exists rod, c, e; repeat split; auto; apply differ; now left.
  Qed.

  Lemma corners_fix_rod rod s t a b p d : In rod (bodies sc) -> agree_on sc rod s t ->
    vertices drawn (number rod) = [a; b] -> a <> b -> unfelt a b p d -> alike s t p d.
  Proof.
    intros listed agree ends distinct still; rewrite (laid_corners _ _ _ laid rod listed) in ends.
    assert (fixed : forall q, In q [a; b] -> velocity s q = velocity t q)
      by (rewrite <- ends; intros q (c & <- & own)%in_map_iff; now apply agree).
    apply (unfelt_alike a b); auto; apply fixed; cbn; auto.
  Qed.

  Lemma rod_is_long i a b : vertices drawn i = [a; b] -> a <> b.
  Proof.
    intros (rod & c & e & _ & _ & _ & distinct & -> & ->)%rod_ends; now apply points_differ.
  Qed.

  Lemma thick_joined one other p d : In one (bodies sc) -> In other (bodies sc) ->
    (number one < number other)%N -> joined net (number one) (number other) p d <->
    exists a b c e, corners one = [a; b] /\ corners other = [c; e] /\
      within (IZR (radius one + radius other)) (real a) (real b) (real c) (real e) /\
      thick_joint (point (scale sc) a) (point (scale sc) b)
                  (point (scale sc) c) (point (scale sc) e) p d.
  Proof.
    intros first second ordered; unfold joined, net, thick_rods; cbn [joint]; fold drawn.
    rewrite !(laid_corners _ _ _ laid), !half_diameter, <- Rmult_plus_distr_l, plus_IZR by easy.
    split.
    - intros [(_ & ? & ? & ? & ? & own & theirs & close & joined)|[reversed _]]; [|lia].
      destruct (corners one) as [|a [|b [|]]]; try discriminate; injection own as <- <-.
      destruct (corners other) as [|c [|e [|]]]; try discriminate; injection theirs as <- <-.
      apply within_shrunk in close; exists a, b, c, e; auto.
    - intros (a & b & c & e & -> & -> & close%(within_shrunk (scale sc)) & joined).
      left; split; [easy|]; do 4 eexists; repeat split; assumption.
  Qed.

  Lemma thick_contact_spec one other bars : In one (bodies sc) -> In other (bodies sc) ->
    (number one < number other)%N -> thick_contact one other = Some bars -> exists ties,
    bars = map bar_of ties /\
    stand_for false (scale sc) ties (joined net (number one) (number other)).
  Proof.
    intros first second ordered; pose proof (laid_sound _ _ _ laid) as sound.
    pose proof (fun p d => thick_joined one other p d first second ordered) as same.
    unfold thick_contact; destruct (neighbours one other) eqn:boxes.
    - pose proof (ends_differ _ (sound _ first)) as differ.
      destruct (corners one) as [|a [|b [|]]]; try discriminate.
      destruct (corners other) as [|c [|e [|]]]; try discriminate.
      destruct within_reach as [[|]|] eqn:decided; intros [= <-];
        apply within_reach_sound in decided.
      + exists (thick_ties a b c e); split; [easy|].
        eapply stand_for_same; [|apply thick_ties_spec, differ; now left].
        intros p d; rewrite same; split.
        * intros joined; exists a, b, c, e; repeat split; [now apply decided | easy].
        * now intros (? & ? & ? & ? & [= <- <-] & [= <- <-] & _ & joined).
      + exists []; split; [easy|]; apply stand_for_nothing.
        now intros p d (? & ? & ? & ? & [= <- <-] & [= <- <-] & close%decided & _)%same.
    - intros [= <-]; exists []; split; [easy|]; apply stand_for_nothing.
      intros ? ? (a & b & c & e & own & theirs & (p & q & on_ab & on_ce & close) & _)%same.
      rewrite plus_IZR in close; rewrite (near_bodies_are_neighbours one other p q) in boxes; auto.
      + easy.
      + exists a, b; rewrite own; cbn; auto.
      + exists c, e; rewrite theirs; cbn; auto.
  Qed.
End Thick.

Theorem thick_scene_pictures rods : pictured (thick_scene rods) (thick_rods rods).
Proof.
  intros sc made; destruct (scene_of_spec false (map rod_shape rods) thick_contact sc made)
    as [computed laid].
  replace (map fst (map rod_shape rods)) with (map (fun '(a, b, _) => [a; b]) rods) in laid
    by (rewrite map_map; apply map_ext; now intros [[a b] diameter]).
  apply (drawn_pictures sc _ _ laid).
  - intros i j p d [(_ & a & b & c & e & ends & _)|(_ & a & b & c & e & _ & ends & _)] empty;
      unfold in_space in ends; now rewrite empty in ends.
  - intros rod s t j p d listed agree [joined|joined];
      destruct joined as (_ & a & b & c & e & first & second & _ & joined);
      apply thick_joints_unfelt in joined as [one other]; eauto using rod_is_long, corners_fix_rod.
  - rewrite computed; exact (thick_contact_spec sc rods laid).
Qed.

(* ---- Only some pairs ---- *)

Lemma partners_spec pairs i j : In j (partners (table_of pairs) i) <-> In (i, j) pairs.
Proof.
  induction pairs as [|[i' j'] pairs IH]; unfold partners; cbn [table_of fold_right In].
  - now rewrite PositiveMap.gempty.
  - fold table_of; destruct (N.eq_dec i i') as [<-|distinct].
    + rewrite PositiveMap.gss; cbn [In]; rewrite IH; intuition congruence.
    + rewrite PositiveMap.gso
        by (intros same%(f_equal Pos.pred_N); now rewrite !N.pos_pred_succ in same).
      fold (partners (table_of pairs) i); rewrite IH; intuition congruence.
Qed.

Lemma listed_spec pairs i j :
  reflect (In (i, j) pairs \/ In (j, i) pairs) (listed (table_of pairs) i j).
Proof.
  apply iff_reflect; unfold listed; rewrite orb_true_iff, !existsb_exists, <- !partners_spec; split.
  - intros [found|found]; eauto using N.eqb_refl.
  - intros [(k & found & ->%N.eqb_eq)|(k & found & ->%N.eqb_eq)]; auto.
Qed.

Lemma joined_only pairs net i j p d : joined (only pairs net) i j p d <->
  (In (i, j) pairs \/ In (j, i) pairs) /\ joined net i j p d.
Proof. unfold joined; cbn; tauto. Qed.

Theorem only_scene_pictures pairs attempt net :
  pictured attempt net -> pictured (only_scene pairs attempt) (only pairs net).
Proof.
  destruct attempt as [sc|]; [|easy]; intros whole ? [= <-]; specialize (whole sc eq_refl).
  split; cbn [bodies scale contact in_the_plane]; try exact ltac:(apply whole).
  - intros i j p d [_ joined]%joined_only; exact (joins_only_bodies _ _ whole _ _ _ _ joined).
  - intros a s t j p d own agree [_ joined]%joined_only.
    exact (corners_fix_joints _ _ whole _ _ _ _ _ _ own agree joined).
  - intros a b bars s t first second ordered.
    destruct (listed_spec pairs (number a) (number b)) as [wanted|unwanted].
    + intros found one other; rewrite <- (contact_is_exact _ _ whole a b bars s t) by assumption.
      split; intros all p d joined; apply all; now rewrite joined_only in *.
    + intros [= <-] _ _; split; [easy|]; now intros _ p d [? _]%joined_only.
  - intros a b bar bars first second ordered.
    destruct (listed_spec pairs (number a) (number b)) as [wanted|]; [|easy].
    intros (p & d & joined)%(contact_is_real _ _ whole); auto; exists p, d; now apply joined_only.
Qed.

Lemma touch_in_order_sound sc net i j : pictures sc net -> (i < j)%N ->
  touch_in_order sc i j = true -> exists p d, joined net i j p d.
Proof.
  intros whole ordered; unfold touch_in_order.
  destruct (find (fun a => number a =? i)%N _) as [a|] eqn:first; [|easy].
  destruct (find (fun b => number b =? j)%N _) as [b|] eqn:second; [|easy].
  apply find_some in first as [first <-%N.eqb_eq], second as [second <-%N.eqb_eq].
  destruct (contact sc a b) as [[|bar bars]|] eqn:found; try easy.
  intros _; now apply (contact_is_real _ _ whole a b bar bars).
Qed.

Theorem joined_sound attempt net pairs :
  pictured attempt net -> check_joined attempt pairs = true -> all_joined pairs net.
Proof.
  destruct attempt as [sc|]; [|easy]; intros whole; specialize (whole sc eq_refl).
  unfold check_joined; rewrite forallb_forall; intros all i j touch%all.
  destruct (N.compare_spec i j); [easy|..];
    apply (touch_in_order_sound sc net) in touch as (p & d & [|]); eauto.
Qed.
