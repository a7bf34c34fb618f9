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
