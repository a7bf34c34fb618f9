(* The points that two segments share, and so two fibres, in any position. *)
From RGC Require Export Layout.

(* The point top / bottom. *)
Record spot := Spot { top : zvector; bottom : Z }.

Section Computing.
  Open Scope Z_scope.

  Definition spot_along a b share whole :=
    Spot (zplus (ztimes whole a) (ztimes share (zminus b a))) whole.
  Definition is_share share whole := (0 <=? share) && (share <=? whole).

  (* An end is named as itself: its integers are small, and it is known when it is found again. *)
  Definition end_or a b share whole (otherwise : unit -> spot) :=
    if share =? 0 then Spot a 1 else if share =? whole then Spot b 1 else otherwise tt.

  (* An axis on the side of n. It serves as well as n, and keeps the products short. *)
  Definition facing n :=
    if zz n =? 0 then if zy n =? 0 then ZVector (Z.sgn (zx n)) 0 0 else ZVector 0 (Z.sgn (zy n)) 0
    else ZVector 0 0 (Z.sgn (zz n)).

  (* Segments that are not parallel, by Cramer's rule. *)
  Definition crossing a b c e normal :=
    let across := zminus c a in
    if zdot across normal =? 0 then
      let whole := zdot (facing normal) normal in
      let s := zdot (facing normal) (zcross across (zminus e c)) in
      if is_share s whole then
        let t := zdot (facing normal) (zcross across (zminus b a)) in
        if is_share t whole
        then [end_or c e t whole (fun _ => end_or a b s whole (fun _ => spot_along a b s whole))]
        else []
      else []
    else [].

  (* Segments on one line share the stretch from the later start to the earlier end. *)
  Definition before u p q := zdot u p <=? zdot u q.
  Definition stretch a b c e :=
    let u := zminus b a in
    let first := if before u a c then c else a in
    let last := if before u e b then e else b in
    if before u first last then [Spot first 1; Spot last 1] else [].
  Definition overlap a b c e :=
    if zequal (zcross (zminus c a) (zminus b a)) zzero
    then if before (zminus b a) c e then stretch a b c e else stretch a b e c
    else [].

  Definition meeting a b c e :=
    let normal := zcross (zminus b a) (zminus e c) in
    if zequal normal zzero then overlap a b c e else crossing a b c e normal.

  (* The segments of one body that enter the box of another, each with its own box. *)
  Definition segments_near a b := filter
    (fun '(_, (low, high)) => boxes_meet low high (box_low b) (box_high b))
    (map (fun '(c, e) => (c, e, (each Z.min c e, each Z.max c e))) (segments (corners a))).
  Definition shared_points one other :=
    let others := segments_near other one in
    flat_map (fun '(a, b, (low, high)) => flat_map (fun '(c, e, (low', high')) =>
      if boxes_meet low high low' high' then meeting a b c e else []) others)
      (segments_near one other).
  Definition shared_corners one other :=
    map (fun c => Spot c 1) (filter (fun c => existsb (zequal c) (corners other)) (corners one)).
End Computing.
