(* Each motif of 7 or 9 bodies as rigid straight rods.
   `make results` writes this file, from the catalogue of motifs. *)
From RGC Require Export LargerMotifs.

(* ---- The claim larger-motifs ---- *)

(* Motif F?o~_ is rigid at these pins, which lie on straight rods. *)
Theorem motif_7_1_of_rods : let pins :=
  [(0, 4, Vector (-11 / 71) (1953 / 71) 0); (1, 4, Vector 0 21 0); (2, 5, Vector (-3 / 4) (-2) 0);
   (3, 5, Vector (-22 / 65) (-1414 / 65) 0); (4, 5, Vector (-59 / 6) 434 0);
   (0, 6, Vector (15 / 7) (659 / 7) 0); (1, 6, Vector (19 / 66) (949 / 66) 0);
   (2, 6, Vector (5 / 31) (277 / 31) 0); (3, 6, Vector (-9 / 13) (-361 / 13) 0)]%N in
  pins_in_line [(29, 32); (-23, 21); (12, 7); (17, -16); (-42, 21); (-48, -38); (43, 2)] pins /\
    rigid (motif 7 pins).
Proof. by_arithmetic motif_7_1. Qed.

(* Motif F?ur_ is rigid at these pins, which lie on straight rods. *)
Theorem motif_7_2_of_rods : let pins :=
  [(0, 4, Vector (-11 / 71) (1953 / 71) 0); (1, 4, Vector 0 21 0);
   (3, 4, Vector (37 / 59) (-315 / 59) 0); (0, 5, Vector (-10 / 11) (62 / 11) 0);
   (2, 5, Vector (-3 / 4) (-2) 0); (3, 5, Vector (-22 / 65) (-1414 / 65) 0);
   (1, 6, Vector (19 / 66) (949 / 66) 0); (2, 6, Vector (5 / 31) (277 / 31) 0);
   (3, 6, Vector (-9 / 13) (-361 / 13) 0)]%N in
  pins_in_line [(29, 32); (-23, 21); (12, 7); (17, -16); (-42, 21); (-48, -38); (43, 2)] pins /\
    rigid (motif 7 pins).
Proof. by_arithmetic motif_7_2. Qed.

(* Motif FANL_ is rigid at these pins, which lie on straight rods. *)
Theorem motif_7_3_of_rods : let pins :=
  [(1, 3, Vector (37 / 40) (-11 / 40) 0); (2, 4, Vector (7 / 27) (91 / 9) 0);
   (3, 4, Vector (37 / 59) (-315 / 59) 0); (0, 5, Vector (-10 / 11) (62 / 11) 0);
   (1, 5, Vector (-59 / 25) (1882 / 25) 0); (4, 5, Vector (-59 / 6) 434 0);
   (0, 6, Vector (15 / 7) (659 / 7) 0); (2, 6, Vector (5 / 31) (277 / 31) 0);
   (3, 6, Vector (-9 / 13) (-361 / 13) 0)]%N in
  pins_in_line [(29, 32); (-23, 21); (12, 7); (17, -16); (-42, 21); (-48, -38); (43, 2)] pins /\
    rigid (motif 7 pins).
Proof. by_arithmetic motif_7_3. Qed.

(* Motif H??BvI[ is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_1_of_rods : let pins :=
  [(1, 6, Vector 7 342 0); (2, 6, Vector (47 / 20) (3027 / 20) 0);
   (3, 6, Vector (-61 / 42) (-191 / 42) 0); (4, 6, Vector (51 / 7) (2476 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 7, Vector (47 / 53) (3291 / 53) 0); (5, 7, Vector (-110 / 37) (1155 / 37) 0);
   (0, 8, Vector (-10 / 11) (49 / 11) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (4, 8, Vector (-55 / 109) (-2204 / 109) 0); (5, 8, Vector (1 / 8) (-469 / 8) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_1. Qed.

(* Motif H??MHjw is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_2_of_rods : let pins :=
  [(4, 5, Vector (37 / 21) (-344 / 21) 0); (0, 6, Vector (75 / 92) (527 / 92) 0);
   (1, 6, Vector (36 / 41) (392 / 41) 0); (5, 6, Vector (28 / 31) (344 / 31) 0);
   (2, 7, Vector (61 / 9) (2503 / 9) 0); (3, 7, Vector (8 / 13) (411 / 13) 0);
   (5, 7, Vector (11 / 24) (76 / 3) 0); (0, 8, Vector (41 / 13) (-868 / 13) 0);
   (1, 8, Vector (79 / 16) (-1211 / 16) 0); (2, 8, Vector (1 / 18) (-923 / 18) 0);
   (3, 8, Vector (106 / 33) (-2213 / 33) 0); (4, 8, Vector (-17 / 15) (-136 / 3) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_2. Qed.

(* Motif H??S^Hw is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_3_of_rods : let pins :=
  [(3, 5, Vector (-7 / 4) (-17 / 4) 0); (0, 6, Vector (-36 / 25) (-101 / 25) 0);
   (4, 6, Vector (51 / 7) (2476 / 7) 0); (5, 6, Vector (-11 / 7) (-66 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 7, Vector (47 / 53) (3291 / 53) 0); (5, 7, Vector (-110 / 37) (1155 / 37) 0);
   (1, 8, Vector (-3 / 23) (-990 / 23) 0); (2, 8, Vector (-59 / 122) (-43 / 2) 0);
   (3, 8, Vector (-3 / 4) (-21 / 4) 0); (4, 8, Vector (-55 / 109) (-2204 / 109) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_3. Qed.

(* Motif H??gvFS is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_4_of_rods : let pins :=
  [(2, 5, Vector (-7 / 10) (-347 / 10) 0); (4, 5, Vector (-59 / 77) (-2524 / 77) 0);
   (3, 6, Vector (-61 / 42) (-191 / 42) 0); (4, 6, Vector (51 / 7) (2476 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 7, Vector (47 / 53) (3291 / 53) 0); (6, 7, Vector 0 55 0);
   (0, 8, Vector (-10 / 11) (49 / 11) 0); (1, 8, Vector (-3 / 23) (-990 / 23) 0);
   (3, 8, Vector (-3 / 4) (-21 / 4) 0); (5, 8, Vector (1 / 8) (-469 / 8) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_4. Qed.

(* Motif H?@Xuag is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_5_of_rods : let pins :=
  [(1, 5, Vector (7 / 5) (142 / 5) 0); (3, 5, Vector (4 / 7) (48 / 7) 0);
   (4, 5, Vector (31 / 28) (291 / 14) 0); (2, 6, Vector (-3 / 14) (-79 / 14) 0);
   (3, 6, Vector (-9 / 2) (-37 / 2) 0); (4, 6, Vector (28 / 5) (59 / 5) 0);
   (0, 7, Vector (-11 / 17) (-348 / 17) 0); (1, 7, Vector (-13 / 11) (-284 / 11) 0);
   (3, 7, Vector (18 / 5) 22 0); (0, 8, Vector (-8 / 11) (-249 / 11) 0);
   (2, 8, Vector (4 / 15) (-53 / 3) 0); (4, 8, Vector 6 11 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_5. Qed.

(* Motif H?@_vE[ is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_6_of_rods : let pins :=
  [(1, 5, Vector (-19 / 83) (-4014 / 83) 0); (2, 5, Vector (-7 / 10) (-347 / 10) 0);
   (3, 6, Vector (-61 / 42) (-191 / 42) 0); (4, 6, Vector (51 / 7) (2476 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 7, Vector (47 / 53) (3291 / 53) 0); (6, 7, Vector 0 55 0);
   (0, 8, Vector (-10 / 11) (49 / 11) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (4, 8, Vector (-55 / 109) (-2204 / 109) 0); (5, 8, Vector (1 / 8) (-469 / 8) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_6. Qed.

(* Motif H?ASRLw is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_7_of_rods : let pins :=
  [(0, 5, Vector (-74 / 45) (-329 / 45) 0); (3, 5, Vector (-7 / 4) (-17 / 4) 0);
   (0, 6, Vector (-36 / 25) (-101 / 25) 0); (4, 6, Vector (51 / 7) (2476 / 7) 0);
   (1, 7, Vector (91 / 46) (1629 / 23) 0); (2, 7, Vector (47 / 53) (3291 / 53) 0);
   (5, 7, Vector (-110 / 37) (1155 / 37) 0); (6, 7, Vector 0 55 0);
   (1, 8, Vector (-3 / 23) (-990 / 23) 0); (2, 8, Vector (-59 / 122) (-43 / 2) 0);
   (3, 8, Vector (-3 / 4) (-21 / 4) 0); (4, 8, Vector (-55 / 109) (-2204 / 109) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_7. Qed.

(* Motif H?DHmag is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_8_of_rods : let pins :=
  [(3, 4, Vector (19 / 7) (123 / 7) 0); (1, 5, Vector (7 / 5) (142 / 5) 0);
   (4, 5, Vector (31 / 28) (291 / 14) 0); (2, 6, Vector (-3 / 14) (-79 / 14) 0);
   (3, 6, Vector (-9 / 2) (-37 / 2) 0); (5, 6, Vector (3 / 23) (-106 / 23) 0);
   (0, 7, Vector (-11 / 17) (-348 / 17) 0); (1, 7, Vector (-13 / 11) (-284 / 11) 0);
   (3, 7, Vector (18 / 5) 22 0); (0, 8, Vector (-8 / 11) (-249 / 11) 0);
   (2, 8, Vector (4 / 15) (-53 / 3) 0); (4, 8, Vector 6 11 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_8. Qed.

(* Motif H?DP]ag is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_9_of_rods : let pins :=
  [(3, 4, Vector (19 / 7) (123 / 7) 0); (1, 5, Vector (7 / 5) (142 / 5) 0);
   (3, 5, Vector (4 / 7) (48 / 7) 0); (2, 6, Vector (-3 / 14) (-79 / 14) 0);
   (4, 6, Vector (28 / 5) (59 / 5) 0); (5, 6, Vector (3 / 23) (-106 / 23) 0);
   (0, 7, Vector (-11 / 17) (-348 / 17) 0); (1, 7, Vector (-13 / 11) (-284 / 11) 0);
   (3, 7, Vector (18 / 5) 22 0); (0, 8, Vector (-8 / 11) (-249 / 11) 0);
   (2, 8, Vector (4 / 15) (-53 / 3) 0); (4, 8, Vector 6 11 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_9. Qed.

(* Motif H?H[U?r is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_10_of_rods : let pins :=
  [(2, 4, Vector (-4 / 13) (-140 / 13) 0); (1, 5, Vector (-19 / 83) (-4014 / 83) 0);
   (3, 5, Vector (-7 / 4) (-17 / 4) 0); (4, 5, Vector (-59 / 77) (-2524 / 77) 0);
   (0, 6, Vector (-36 / 25) (-101 / 25) 0); (4, 6, Vector (51 / 7) (2476 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 8, Vector (-59 / 122) (-43 / 2) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (6, 8, Vector (-53 / 51) (632 / 51) 0); (7, 8, Vector (-106 / 69) (2947 / 69) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_10. Qed.

(* Motif H?IIOno is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_11_of_rods : let pins :=
  [(2, 4, Vector (20 / 39) (-1126 / 39) 0); (0, 5, Vector 9 (-248) 0);
   (4, 5, Vector (37 / 21) (-344 / 21) 0); (1, 6, Vector (36 / 41) (392 / 41) 0);
   (4, 6, Vector (10 / 51) (-1634 / 51) 0); (3, 7, Vector (8 / 13) (411 / 13) 0);
   (5, 7, Vector (11 / 24) (76 / 3) 0); (6, 7, Vector (17 / 7) (729 / 7) 0);
   (0, 8, Vector (41 / 13) (-868 / 13) 0); (1, 8, Vector (79 / 16) (-1211 / 16) 0);
   (2, 8, Vector (1 / 18) (-923 / 18) 0); (3, 8, Vector (106 / 33) (-2213 / 33) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_11. Qed.

(* Motif H?LKM?r is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_12_of_rods : let pins :=
  [(2, 4, Vector (-4 / 13) (-140 / 13) 0); (3, 4, Vector (-10 / 49) (-284 / 49) 0);
   (1, 5, Vector (-19 / 83) (-4014 / 83) 0); (4, 5, Vector (-59 / 77) (-2524 / 77) 0);
   (0, 6, Vector (-36 / 25) (-101 / 25) 0); (5, 6, Vector (-11 / 7) (-66 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 8, Vector (-59 / 122) (-43 / 2) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (6, 8, Vector (-53 / 51) (632 / 51) 0); (7, 8, Vector (-106 / 69) (2947 / 69) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_12. Qed.

(* Motif H?MMB?V is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_13_of_rods : let pins :=
  [(2, 4, Vector (-4 / 13) (-140 / 13) 0); (3, 4, Vector (-10 / 49) (-284 / 49) 0);
   (0, 5, Vector (-74 / 45) (-329 / 45) 0); (4, 5, Vector (-59 / 77) (-2524 / 77) 0);
   (0, 6, Vector (-36 / 25) (-101 / 25) 0); (1, 6, Vector 7 342 0);
   (1, 7, Vector (91 / 46) (1629 / 23) 0); (2, 7, Vector (47 / 53) (3291 / 53) 0);
   (3, 8, Vector (-3 / 4) (-21 / 4) 0); (5, 8, Vector (1 / 8) (-469 / 8) 0);
   (6, 8, Vector (-53 / 51) (632 / 51) 0); (7, 8, Vector (-106 / 69) (2947 / 69) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_13. Qed.

(* Motif H?NCOLp is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_14_of_rods : let pins :=
  [(2, 4, Vector (20 / 39) (-1126 / 39) 0); (3, 4, Vector (89 / 48) (-371 / 24) 0);
   (0, 5, Vector 9 (-248) 0); (1, 5, Vector (12 / 11) (56 / 11) 0);
   (0, 6, Vector (75 / 92) (527 / 92) 0); (4, 6, Vector (10 / 51) (-1634 / 51) 0);
   (5, 7, Vector (11 / 24) (76 / 3) 0); (6, 7, Vector (17 / 7) (729 / 7) 0);
   (1, 8, Vector (79 / 16) (-1211 / 16) 0); (2, 8, Vector (1 / 18) (-923 / 18) 0);
   (3, 8, Vector (106 / 33) (-2213 / 33) 0); (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_14. Qed.

(* Motif H?Oksho is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_15_of_rods : let pins :=
  [(1, 4, Vector 2 (-14) 0); (2, 5, Vector (94 / 81) (232 / 81) 0);
   (4, 5, Vector (37 / 21) (-344 / 21) 0); (0, 6, Vector (75 / 92) (527 / 92) 0);
   (3, 6, Vector 1 17 0); (4, 6, Vector (10 / 51) (-1634 / 51) 0);
   (0, 7, Vector (24 / 71) (1457 / 71) 0); (3, 7, Vector (8 / 13) (411 / 13) 0);
   (5, 7, Vector (11 / 24) (76 / 3) 0); (1, 8, Vector (79 / 16) (-1211 / 16) 0);
   (2, 8, Vector (1 / 18) (-923 / 18) 0); (3, 8, Vector (106 / 33) (-2213 / 33) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_15. Qed.

(* Motif H?Os[po is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_16_of_rods : let pins :=
  [(1, 4, Vector 2 (-14) 0); (2, 5, Vector (94 / 81) (232 / 81) 0); (3, 5, Vector (5 / 2) (-40) 0);
   (0, 6, Vector (75 / 92) (527 / 92) 0); (4, 6, Vector (10 / 51) (-1634 / 51) 0);
   (5, 6, Vector (28 / 31) (344 / 31) 0); (0, 7, Vector (24 / 71) (1457 / 71) 0);
   (3, 7, Vector (8 / 13) (411 / 13) 0); (4, 7, Vector (-41 / 30) (-143 / 3) 0);
   (1, 8, Vector (79 / 16) (-1211 / 16) 0); (2, 8, Vector (1 / 18) (-923 / 18) 0);
   (3, 8, Vector (106 / 33) (-2213 / 33) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_16. Qed.

(* Motif H?Skk`` is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_17_of_rods : let pins :=
  [(1, 4, Vector (24 / 23) (481 / 23) 0); (3, 4, Vector (19 / 7) (123 / 7) 0);
   (2, 5, Vector (-1 / 17) (-162 / 17) 0); (4, 5, Vector (31 / 28) (291 / 14) 0);
   (0, 6, Vector (-1 / 12) (-21 / 4) 0); (3, 6, Vector (-9 / 2) (-37 / 2) 0);
   (5, 6, Vector (3 / 23) (-106 / 23) 0); (0, 7, Vector (-11 / 17) (-348 / 17) 0);
   (3, 7, Vector (18 / 5) 22 0); (1, 8, Vector (-9 / 8) (-197 / 8) 0);
   (2, 8, Vector (4 / 15) (-53 / 3) 0); (7, 8, Vector (-1) (-24) 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_17. Qed.

(* Motif H?Ss[`` is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_18_of_rods : let pins :=
  [(1, 4, Vector (24 / 23) (481 / 23) 0); (3, 4, Vector (19 / 7) (123 / 7) 0);
   (2, 5, Vector (-1 / 17) (-162 / 17) 0); (3, 5, Vector (4 / 7) (48 / 7) 0);
   (0, 6, Vector (-1 / 12) (-21 / 4) 0); (4, 6, Vector (28 / 5) (59 / 5) 0);
   (5, 6, Vector (3 / 23) (-106 / 23) 0); (0, 7, Vector (-11 / 17) (-348 / 17) 0);
   (3, 7, Vector (18 / 5) 22 0); (1, 8, Vector (-9 / 8) (-197 / 8) 0);
   (2, 8, Vector (4 / 15) (-53 / 3) 0); (7, 8, Vector (-1) (-24) 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_18. Qed.

(* Motif H?XSSGr is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_19_of_rods : let pins :=
  [(1, 4, Vector 2 (-14) 0); (2, 4, Vector (20 / 39) (-1126 / 39) 0);
   (1, 5, Vector (12 / 11) (56 / 11) 0); (3, 5, Vector (5 / 2) (-40) 0);
   (0, 6, Vector (75 / 92) (527 / 92) 0); (4, 6, Vector (10 / 51) (-1634 / 51) 0);
   (0, 7, Vector (24 / 71) (1457 / 71) 0); (5, 7, Vector (11 / 24) (76 / 3) 0);
   (2, 8, Vector (1 / 18) (-923 / 18) 0); (3, 8, Vector (106 / 33) (-2213 / 33) 0);
   (6, 8, Vector (-7 / 66) (-3331 / 66) 0); (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_19. Qed.

(* Motif H?YGkDp is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_20_of_rods : let pins :=
  [(1, 4, Vector 2 (-14) 0); (2, 4, Vector (20 / 39) (-1126 / 39) 0); (0, 5, Vector 9 (-248) 0);
   (4, 5, Vector (37 / 21) (-344 / 21) 0); (3, 6, Vector 1 17 0);
   (5, 6, Vector (28 / 31) (344 / 31) 0); (0, 7, Vector (24 / 71) (1457 / 71) 0);
   (6, 7, Vector (17 / 7) (729 / 7) 0); (1, 8, Vector (79 / 16) (-1211 / 16) 0);
   (2, 8, Vector (1 / 18) (-923 / 18) 0); (3, 8, Vector (106 / 33) (-2213 / 33) 0);
   (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_20. Qed.

(* Motif H?YO[Dp is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_21_of_rods : let pins :=
  [(1, 4, Vector 2 (-14) 0); (2, 4, Vector (20 / 39) (-1126 / 39) 0); (0, 5, Vector 9 (-248) 0);
   (3, 5, Vector (5 / 2) (-40) 0); (4, 6, Vector (10 / 51) (-1634 / 51) 0);
   (5, 6, Vector (28 / 31) (344 / 31) 0); (0, 7, Vector (24 / 71) (1457 / 71) 0);
   (6, 7, Vector (17 / 7) (729 / 7) 0); (1, 8, Vector (79 / 16) (-1211 / 16) 0);
   (2, 8, Vector (1 / 18) (-923 / 18) 0); (3, 8, Vector (106 / 33) (-2213 / 33) 0);
   (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_21. Qed.

(* Motif H?hK_Lp is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_22_of_rods : let pins :=
  [(0, 4, Vector (65 / 41) (-744 / 41) 0); (2, 4, Vector (20 / 39) (-1126 / 39) 0);
   (1, 5, Vector (12 / 11) (56 / 11) 0); (4, 5, Vector (37 / 21) (-344 / 21) 0);
   (0, 6, Vector (75 / 92) (527 / 92) 0); (3, 6, Vector 1 17 0);
   (5, 7, Vector (11 / 24) (76 / 3) 0); (6, 7, Vector (17 / 7) (729 / 7) 0);
   (1, 8, Vector (79 / 16) (-1211 / 16) 0); (2, 8, Vector (1 / 18) (-923 / 18) 0);
   (3, 8, Vector (106 / 33) (-2213 / 33) 0); (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_22. Qed.

(* Motif H?hO]?r is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_23_of_rods : let pins :=
  [(0, 4, Vector (15 / 32) (53 / 2) 0); (2, 4, Vector (-4 / 13) (-140 / 13) 0);
   (1, 5, Vector (-19 / 83) (-4014 / 83) 0); (3, 5, Vector (-7 / 4) (-17 / 4) 0);
   (4, 6, Vector (51 / 7) (2476 / 7) 0); (5, 6, Vector (-11 / 7) (-66 / 7) 0);
   (0, 7, Vector (9 / 2) 91 0); (1, 7, Vector (91 / 46) (1629 / 23) 0);
   (2, 8, Vector (-59 / 122) (-43 / 2) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (6, 8, Vector (-53 / 51) (632 / 51) 0); (7, 8, Vector (-106 / 69) (2947 / 69) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_23. Qed.

(* Motif H?hSIOr is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_24_of_rods : let pins :=
  [(0, 4, Vector (15 / 32) (53 / 2) 0); (2, 4, Vector (-4 / 13) (-140 / 13) 0);
   (1, 5, Vector (-19 / 83) (-4014 / 83) 0); (3, 5, Vector (-7 / 4) (-17 / 4) 0);
   (0, 6, Vector (-36 / 25) (-101 / 25) 0); (5, 6, Vector (-11 / 7) (-66 / 7) 0);
   (1, 7, Vector (91 / 46) (1629 / 23) 0); (4, 7, Vector (51 / 40) (326 / 5) 0);
   (2, 8, Vector (-59 / 122) (-43 / 2) 0); (3, 8, Vector (-3 / 4) (-21 / 4) 0);
   (6, 8, Vector (-53 / 51) (632 / 51) 0); (7, 8, Vector (-106 / 69) (2947 / 69) 0)]%N in
  pins_in_line [(16, 19); (54, -36); (61, 8); (-1, -6); (48, 4); (-29, -55); (41, 55); (8, 55);
    (-61, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_24. Qed.

(* Motif H?hca_N is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_25_of_rods : let pins :=
  [(0, 4, Vector (26 / 29) (615 / 29) 0); (2, 4, Vector (-34 / 23) (597 / 23) 0);
   (1, 5, Vector (7 / 5) (142 / 5) 0); (2, 5, Vector (-1 / 17) (-162 / 17) 0);
   (0, 6, Vector (-1 / 12) (-21 / 4) 0); (3, 6, Vector (-9 / 2) (-37 / 2) 0);
   (1, 7, Vector (-13 / 11) (-284 / 11) 0); (3, 7, Vector (18 / 5) 22 0); (4, 8, Vector 6 11 0);
   (5, 8, Vector (-11 / 21) (-454 / 21) 0); (6, 8, Vector 7 16 0); (7, 8, Vector (-1) (-24) 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_25. Qed.

(* Motif H?ogkDp is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_26_of_rods : let pins :=
  [(0, 4, Vector (65 / 41) (-744 / 41) 0); (1, 4, Vector 2 (-14) 0);
   (2, 5, Vector (94 / 81) (232 / 81) 0); (4, 5, Vector (37 / 21) (-344 / 21) 0);
   (3, 6, Vector 1 17 0); (5, 6, Vector (28 / 31) (344 / 31) 0);
   (0, 7, Vector (24 / 71) (1457 / 71) 0); (6, 7, Vector (17 / 7) (729 / 7) 0);
   (1, 8, Vector (79 / 16) (-1211 / 16) 0); (2, 8, Vector (1 / 18) (-923 / 18) 0);
   (3, 8, Vector (106 / 33) (-2213 / 33) 0); (7, 8, Vector (-58 / 45) (-401 / 9) 0)]%N in
  pins_in_line [(-31, 31); (-21, 28); (49, -54); (-38, 55); (10, -34); (-32, 40); (61, -44);
    (40, 7); (-5, -51)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_26. Qed.

(* Motif HAckaGb is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_27_of_rods : let pins :=
  [(1, 3, Vector (5 / 16) (89 / 16) 0); (0, 4, Vector (26 / 29) (615 / 29) 0);
   (3, 4, Vector (19 / 7) (123 / 7) 0); (2, 5, Vector (-1 / 17) (-162 / 17) 0);
   (4, 5, Vector (31 / 28) (291 / 14) 0); (0, 6, Vector (-1 / 12) (-21 / 4) 0);
   (3, 6, Vector (-9 / 2) (-37 / 2) 0); (1, 7, Vector (-13 / 11) (-284 / 11) 0);
   (5, 7, Vector (-3 / 8) (-71 / 4) 0); (2, 8, Vector (4 / 15) (-53 / 3) 0); (6, 8, Vector 7 16 0);
   (7, 8, Vector (-1) (-24) 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_27. Qed.

(* Motif HCO{Q_b is rigid at these pins, which lie on straight rods. *)
Theorem motif_9_28_of_rods : let pins :=
  [(0, 3, Vector (7 / 22) (123 / 22) 0); (1, 4, Vector (24 / 23) (481 / 23) 0);
   (2, 5, Vector (-1 / 17) (-162 / 17) 0); (3, 5, Vector (4 / 7) (48 / 7) 0);
   (4, 5, Vector (31 / 28) (291 / 14) 0); (0, 6, Vector (-1 / 12) (-21 / 4) 0);
   (4, 6, Vector (28 / 5) (59 / 5) 0); (1, 7, Vector (-13 / 11) (-284 / 11) 0);
   (3, 7, Vector (18 / 5) 22 0); (2, 8, Vector (4 / 15) (-53 / 3) 0); (6, 8, Vector 7 16 0);
   (7, 8, Vector (-1) (-24) 0)]%N in
  pins_in_line [(27, -3); (21, -1); (-25, -11); (5, 4); (-2, 23); (26, -8); (3, -5); (10, -14);
    (5, -19)] pins /\ rigid (motif 9 pins).
Proof. by_arithmetic motif_9_28. Qed.
