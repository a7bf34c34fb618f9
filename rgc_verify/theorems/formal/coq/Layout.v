(* From rational coordinates to numbered bodies with integer corners, each in a box. *)
From RGC Require Export Scenes.

Section Computing.
  Open Scope Z_scope.

  (* ---- The unit of length ---- *)

  Definition denominators (numbers : list Q) := fold_right
    (fun q seen => if existsb (Pos.eqb (Qden q)) seen then seen else Qden q :: seen) [] numbers.
  Definition common_multiple := fold_right (fun d => Z.lcm (Zpos d)) 1.
  Definition common_divisor (value : Q -> Z) :=
    fold_right (fun q g => if g =? 1 then 1 else Z.gcd g (value q)).

  (* Division is slow, and few denominators differ, so their quotients are kept. *)
  Definition quotients multiple := map (fun d => (d, multiple / Zpos d)).
  Fixpoint quotient multiple (known : list (positive * Z)) d := match known with
    | (d', k) :: known => if (d' =? d)%positive then k else quotient multiple known d
    | [] => multiple / Zpos d end.

  (* The least scale that makes the numbers whole, however they are written, and how it does. *)
  Definition units (numbers : list Q) : positive * (Q -> Z) :=
    let distinct := denominators numbers in
    let multiple := common_multiple distinct in
    let known := quotients multiple distinct in
    let enlarged q := quotient multiple known (Qden q) * Qnum q in
    let spare := common_divisor enlarged multiple numbers in
    (Z.to_pos (multiple / spare), fun q => enlarged q / spare).

  (* ---- Boxes ---- *)

  Definition each f a b := ZVector (f (zx a) (zx b)) (f (zy a) (zy b)) (f (zz a) (zz b)).
  Definition extreme f points := fold_right (each f) (hd zzero points) points.

  (* This runs on every pair of bodies. Unlike &&, an `if` stops at the first failure. *)
  Definition boxes_meet low high low' high' :=
    if zx high <? zx low' then false else if zx high' <? zx low then false else
    if zy high <? zy low' then false else if zy high' <? zy low then false else
    if zz high <? zz low' then false else if zz high' <? zz low then false else true.
  Definition neighbours a b := boxes_meet (box_low a) (box_high a) (box_low b) (box_high b).

  (* ---- Bodies ---- *)

  Definition boxed i points r := Body i points r
    (zminus (extreme Z.min points) (ZVector r r r)) (zplus (extreme Z.max points) (ZVector r r r)).
  Definition segments {A} (points : list A) := combine points (tl points).
  Definition fit a := (0 <=? radius a) && (2 <=? length (corners a))%nat &&
    forallb (fun '(c, e) => negb (zequal c e)) (segments (corners a)).

  (* A shape is the points of a fibre, and its radius. *)
  Definition shape : Set := list (Q * Q * Q) * Q.
  Definition numbers_of (s : shape) := snd s :: flat_map (fun '(a, b, c) => [a; b; c]) (fst s).
  Definition corner (whole : Q -> Z) '(a, b, c) := ZVector (whole a) (whole b) (whole c).
  Definition body_of whole i (s : shape) := boxed i (map (corner whole) (fst s)) (whole (snd s)).
  Fixpoint bodies_from whole i shapes := match shapes with
    | s :: shapes => body_of whole i s :: bodies_from whole (N.succ i) shapes
    | [] => [] end.

  Definition scene_of plane shapes contact :=
    let (scale, whole) := units (flat_map numbers_of shapes) in
    let bodies := bodies_from whole 0 shapes in
    if forallb fit bodies then Some (Scene plane scale bodies contact) else None.
End Computing.
