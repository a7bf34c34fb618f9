(* Whether two segments come within a given reach of each other. A search proposes the nearest
   points, and needs no proof: either they are near enough, or the way between them separates. *)
From RGC Require Export Meetings.

Section Computing.
  Open Scope Z_scope.

  (* The segments run from 0 to u and from r to r + v. A proposal (s, t, whole) names the points
     at the shares s / whole and t / whole. This is the step between them, times whole. *)
  Definition step u v r '(s, t, whole) := zminus (zplus (ztimes whole r) (ztimes t v)) (ztimes s u).

  Definition reaches reach u v r '(s, t, whole) :=
    let gap := step u v r (s, t, whole) in let most := whole * reach in
    (0 <? whole) && is_share s whole && is_share t whole && (zdot gap gap <=? most * most).
  Definition separates reach u v r n :=
    let clear := zdot n r + Z.min 0 (zdot n v) - Z.max 0 (zdot n u) in
    if 0 <? clear then zdot n n * (reach * reach) <? clear * clear else false.

  (* Take the nearest points of the lines. If they are off the segments, bring the first onto its
     segment, and find the point nearest to it; if that is off, do the same the other way. *)
  Definition nearest u v r :=
    let uu := zdot u u in let uv := zdot u v in let vv := zdot v v in
    let ur := zdot u r in let vr := zdot v r in
    let whole := uu * vv - uv * uv in
    let s := vv * ur - uv * vr in let t := uv * ur - uu * vr in
    if (0 <? whole) && is_share s whole && is_share t whole then (s, t, whole) else
    let '(s, t, whole) :=
      if s <=? 0 then (0, - vr, vv) else if whole <=? s then (vv, uv - vr, vv) else (s, t, whole) in
    if t <? 0 then (Z.max 0 (Z.min ur uu), 0, uu)
    else if whole <? t then (Z.max 0 (Z.min (uv + ur) uu), uu, uu)
    else (s, t, whole).

  (* Long products are slow, so the first try keeps only the leading 12 bits of everything. *)
  Definition size a := Z.max (Z.abs (zx a)) (Z.max (Z.abs (zy a)) (Z.abs (zz a))).
  Definition spare_bits largest := Z.max 0 (Z.log2 largest - 11).
  Definition shorten bits a := each Z.shiftr a (ZVector bits bits bits).
  Definition rough_guess u v r :=
    let bits := spare_bits (Z.max (size u) (size v)) in
    let u := shorten bits u in let v := shorten bits v in let r := shorten bits r in
    let '(s, t, whole) := nearest u v r in
    let bits := spare_bits whole in
    let shares := (Z.shiftr s bits, Z.shiftr t bits, Z.shiftr whole bits) in
    let n := step u v r shares in
    (shares, shorten (spare_bits (size n)) n).
  Definition exact_guess u v r := let shares := nearest u v r in (shares, step u v r shares).

  Definition verdict reach u v r '(shares, n) :=
    if separates reach u v r n then Some false
    else if reaches reach u v r shares then Some true else None.
  Definition within_reach reach a b c e :=
    let u := zminus b a in let v := zminus e c in let r := zminus c a in
    match verdict reach u v r (rough_guess u v r) with
    | None => verdict reach u v r (exact_guess u v r)
    | answer => answer end.
End Computing.

(* ---- A verdict is right ---- *)

Lemma cauchy_schwarz a b : dot a b * dot a b <= dot a a * dot b b.
Proof.
  assert (0 <= dot (cross a b) (cross a b)) by (generalize (cross a b); intros n; coordinates; nra).
  coordinates; lra.
Qed.

Lemma reaches_sound reach a b c e shares :
  reaches reach (zminus b a) (zminus e c) (zminus c a) shares = true ->
  within (IZR reach) (real a) (real b) (real c) (real e).
Proof.
  destruct shares as [[s t] whole]; unfold reaches; set (gap := step _ _ _ _).
  do 3 rewrite andb_true_iff.
  intros [[[positive%Z.ltb_lt%IZR_lt first] second] close%Z.leb_le%IZR_le].
  rewrite is_share_spec in first, second by easy.
  set (p := along (real a) (real b) (IZR s / IZR whole)).
  set (q := along (real c) (real e) (IZR t / IZR whole)).
  exists p, q; repeat split; [eexists; now eauto ..|].
  assert (multiple : real gap = times (- IZR whole) (minus p q)).
  { subst gap p q; unfold step; autorewrite with to_real.
    apply vector_eq; coordinates; field; lra. }
  rewrite real_dot, multiple, !mult_IZR in close; clearbody p q; clear - close positive.
  apply (Rmult_le_reg_l (IZR whole * IZR whole)); [now apply Rmult_lt_0_compat | coordinates; lra].
Qed.

Lemma share_of_integer k s : 0 <= s <= 1 -> IZR (Z.min 0 k) <= s * IZR k <= IZR (Z.max 0 k).
Proof.
  intros share; destruct (Z.le_ge_cases 0 k) as [sign|sign];
    [rewrite Z.min_l, Z.max_r by easy | rewrite Z.min_r, Z.max_l by easy];
    apply IZR_le in sign; nra.
Qed.

Lemma separates_sound reach a b c e n :
  separates reach (zminus b a) (zminus e c) (zminus c a) n = true ->
  ~ within (IZR reach) (real a) (real b) (real c) (real e).
Proof.
  unfold separates; set (clear := (_ - _)%Z).
  destruct (Z.ltb_spec 0 clear) as [positive%IZR_lt|]; [|easy].
  intros far%Z.ltb_lt%IZR_lt (p & q & (s & first & at_s) & (t & second & at_t) & close).
  (* Along n, the step from p to q is at least `clear`. That makes it longer than the reach. *)
  assert (long : IZR clear <= - dot (real n) (minus p q)).
  { apply (share_of_integer (zdot n (zminus b a))) in first as [_ first].
    apply (share_of_integer (zdot n (zminus e c))) in second as [second _].
    subst clear p q; revert first second; rewrite minus_IZR, plus_IZR, !real_dot, !real_minus.
    clear; coordinates; lra. }
  pose proof (cauchy_schwarz (real n) (minus p q)) as bound.
  apply (Rmult_le_compat_l (dot (real n) (real n))) in close; [|clear; coordinates; nra].
  rewrite !mult_IZR, real_dot in far.
  pose proof (Rmult_le_compat _ _ _ _ (Rlt_le _ _ positive) (Rlt_le _ _ positive) long long); lra.
Qed.

Lemma verdict_sound reach a b c e guess answer :
  verdict reach (zminus b a) (zminus e c) (zminus c a) guess = Some answer ->
  answer = true <-> within (IZR reach) (real a) (real b) (real c) (real e).
Proof.
  destruct guess as [shares n]; unfold verdict.
  destruct separates eqn:apart; [|destruct reaches eqn:close]; intros [= <-].
  - now apply separates_sound in apart.
  - now apply reaches_sound in close.
Qed.

Theorem within_reach_sound reach a b c e answer : within_reach reach a b c e = Some answer ->
  answer = true <-> within (IZR reach) (real a) (real b) (real c) (real e).
Proof.
  unfold within_reach; destruct (verdict _ _ _ _ (rough_guess _ _ _)) eqn:rough.
  - intros [= ->]; exact (verdict_sound _ _ _ _ _ _ _ rough).
  - apply verdict_sound.
Qed.

Lemma near_shrunk scale reach p q :
  near (/ IZR (Zpos scale) * reach) (shrunk scale p) (shrunk scale q) <-> near reach p q.
Proof.
  pose proof (Rinv_0_lt_compat _ (scale_positive scale)) as positive.
  unfold near, shrunk; set (k := / _) in *; pose proof (Rmult_lt_0_compat k k positive positive).
  split; intros close.
  - apply (Rmult_le_reg_l (k * k)); coordinates; lra.
  - apply (Rmult_le_compat_l (k * k)) in close; coordinates; lra.
Qed.

Lemma within_shrunk scale reach a b c e :
  within (/ IZR (Zpos scale) * reach)
    (point scale a) (point scale b) (point scale c) (point scale e) <->
  within reach (real a) (real b) (real c) (real e).
Proof.
  split.
  - intros (? & ? & (p & -> & on_ab)%on_segment_shrunk & more).
    destruct more as [(q & -> & on_ce)%on_segment_shrunk close].
    apply near_shrunk in close; now exists p, q.
  - intros (p & q & on_ab & on_ce & close); exists (shrunk scale p), (shrunk scale q).
    rewrite !on_segment_shrunk; repeat split; eauto; now apply near_shrunk.
Qed.
