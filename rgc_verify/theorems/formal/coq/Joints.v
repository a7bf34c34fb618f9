(* The few bars that stand for all the joints between two bodies: for pins, and for thick rods. *)
From RGC Require Export Meetings.

(* A tie is a spot, and a direction along which two bodies move alike there. *)
Definition tie : Set := spot * zvector.
Definition bar_of '((f, d) : tie) := bar_through (top f) (bottom f) d.

Definition same_spot (f g : spot) : {f = g} + {f <> g}.
Proof. decide equality; [apply Z.eq_dec | decide equality; apply Z.eq_dec]. Defined.

Definition pins (plane : bool) spots : list tie :=
  list_prod (nodup same_spot spots) (if plane then firstn 2 axes else axes).

Section Computing.
  Open Scope Z_scope.

  Definition skew_ties a b c e normal : list tie :=
    let across := zminus c a in let v := zminus e c in
    let f := spot_along a b (zdot normal (zcross across v)) (zdot normal normal) in
    let g := Spot (zplus (top f) (ztimes (zdot across normal) normal)) (bottom f) in
    [(f, normal); (g, zminus b a); (f, v)].

  (* Places along ab, and the gap, are all multiplied by `whole`. *)
  Definition parallel_ties a b c e : list tie :=
    let u := zminus b a in let whole := zdot u u in
    let at_c := zdot (zminus c a) u in let at_e := zdot (zminus e a) u in
    let twice_middle := Z.max 0 (Z.min at_c at_e) + Z.min whole (Z.max at_c at_e) in
    let gap := zminus (ztimes whole (zminus c a)) (ztimes at_c u) in
    let pin := Spot (zplus (top (spot_along a b twice_middle (2 * whole))) gap) (2 * whole) in
    if zequal gap zzero then pins false (pin :: meeting a b c e) else [(pin, u); (pin, gap)].

  Definition thick_ties a b c e :=
    let normal := zcross (zminus b a) (zminus e c) in
    if zequal normal zzero then parallel_ties a b c e else skew_ties a b c e normal.
End Computing.
