(* Just where each motif of 7 or 9 bodies is rigid.
   `make results` writes this file, from the catalogue of motifs. *)
From RGC Require Export Loops.

(* ---- The claim larger-motifs ---- *)

(* Motif F?o~_ is rigid exactly when this polynomial is not zero. *)
Theorem motif_7_1 p1 p2 p3 p4 p5 p6 p7 p8 p9 :
  rigid (motif 7 [(0, 4, p1); (1, 4, p2); (2, 5, p3); (3, 5, p4); (4, 5, p5); (0, 6, p6);
    (1, 6, p7); (2, 6, p8); (3, 6, p9)]%N) <->
  bracket p1 p2 p7 * bracket p3 p4 p9 * bracket p5 p6 p8 +
  bracket p1 p2 p7 * bracket p3 p5 p6 * bracket p4 p8 p9 +
  bracket p1 p3 p5 * bracket p2 p6 p7 * bracket p4 p8 p9 -
  bracket p1 p5 p8 * bracket p2 p6 p7 * bracket p3 p4 p9 <> 0.
Proof. by_loops [[1; -2; -6; 7]; [3; -4; -8; 9]; [1; -3; 5; -6; 8]]%Z [2; 8; 9; 1; 5; 6]%nat. Qed.

(* Motif F?ur_ is rigid exactly when this polynomial is not zero. *)
Theorem motif_7_2 p1 p2 p3 p4 p5 p6 p7 p8 p9 :
  rigid (motif 7 [(0, 4, p1); (1, 4, p2); (3, 4, p3); (0, 5, p4); (2, 5, p5); (3, 5, p6);
    (1, 6, p7); (2, 6, p8); (3, 6, p9)]%N) <->
  bracket p1 p3 p4 * bracket p2 p7 p9 * bracket p5 p6 p8 +
  bracket p1 p4 p6 * bracket p2 p3 p7 * bracket p5 p8 p9 <> 0.
Proof. by_loops [[1; -3; -4; 6]; [-2; 3; 7; -9]; [5; -6; -8; 9]]%Z [2; 5; 3; 1; 4; 7]%nat. Qed.

(* Motif FANL_ is rigid exactly when this polynomial is not zero. *)
Theorem motif_7_3 p1 p2 p3 p4 p5 p6 p7 p8 p9 :
  rigid (motif 7 [(1, 3, p1); (2, 4, p2); (3, 4, p3); (0, 5, p4); (1, 5, p5); (4, 5, p6);
    (0, 6, p7); (2, 6, p8); (3, 6, p9)]%N) <->
  bracket p1 p3 p6 * bracket p2 p8 p9 * bracket p4 p5 p7 -
  bracket p1 p4 p7 * bracket p2 p8 p9 * bracket p3 p5 p6 -
  bracket p1 p5 p6 * bracket p2 p3 p8 * bracket p4 p7 p9 <> 0.
Proof. by_loops [[1; 3; -5; 6]; [-2; 3; 8; -9]; [1; 4; -5; -7; 9]]%Z [5; 8; 9; 6; 4; 7]%nat. Qed.

(* Motif H??BvI[ is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_1 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 6, p1); (2, 6, p2); (3, 6, p3); (4, 6, p4); (0, 7, p5); (1, 7, p6);
    (2, 7, p7); (5, 7, p8); (0, 8, p9); (3, 8, p10); (4, 8, p11); (5, 8, p12)]%N) <->
  bracket p1 p2 p7 * bracket p3 p4 p11 * bracket p5 p6 p10 * bracket p8 p9 p12 -
  bracket p1 p2 p7 * bracket p3 p4 p11 * bracket p5 p8 p12 * bracket p6 p9 p10 +
  bracket p1 p2 p7 * bracket p3 p5 p6 * bracket p4 p10 p11 * bracket p8 p9 p12 -
  bracket p1 p2 p7 * bracket p3 p6 p9 * bracket p4 p10 p11 * bracket p5 p8 p12 +
  bracket p1 p3 p5 * bracket p2 p6 p7 * bracket p4 p10 p11 * bracket p8 p9 p12 +
  bracket p1 p3 p9 * bracket p2 p6 p7 * bracket p4 p10 p11 * bracket p5 p8 p12 -
  bracket p1 p5 p10 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p8 p9 p12 -
  bracket p1 p9 p10 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p5 p8 p12 <> 0.
Proof. by_loops [[1; -2; -6; 7]; [3; -4; -10; 11]; [5; -8; -9; 12]; [1; -3; 5; -6; -9; 10]]%Z [6; 7;
  10; 11; 8; 1; 5; 9]%nat. Qed.

(* Motif H??MHjw is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_2 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(4, 5, p1); (0, 6, p2); (1, 6, p3); (5, 6, p4); (2, 7, p5); (3, 7, p6);
    (5, 7, p7); (0, 8, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p2 p4 * bracket p3 p8 p9 * bracket p5 p6 p11 * bracket p7 p10 p12 -
  bracket p1 p2 p4 * bracket p3 p8 p9 * bracket p5 p7 p12 * bracket p6 p10 p11 -
  bracket p1 p4 p8 * bracket p2 p3 p9 * bracket p5 p6 p11 * bracket p7 p10 p12 +
  bracket p1 p4 p8 * bracket p2 p3 p9 * bracket p5 p7 p12 * bracket p6 p10 p11 -
  bracket p1 p5 p7 * bracket p2 p3 p9 * bracket p4 p8 p12 * bracket p6 p10 p11 +
  bracket p1 p5 p7 * bracket p2 p4 p12 * bracket p3 p8 p9 * bracket p6 p10 p11 +
  bracket p1 p7 p10 * bracket p2 p3 p9 * bracket p4 p8 p12 * bracket p5 p6 p11 -
  bracket p1 p7 p10 * bracket p2 p4 p12 * bracket p3 p8 p9 * bracket p5 p6 p11 <> 0.
Proof. by_loops [[2; -3; -8; 9]; [5; -6; -10; 11]; [1; -2; 4; 8; -12]; [1; -5; 7; 10; -12]]%Z [3;
  10; 11; 12; 4; 2; 7; 8]%nat. Qed.

(* Motif H??S^Hw is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_3 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(3, 5, p1); (0, 6, p2); (4, 6, p3); (5, 6, p4); (0, 7, p5); (1, 7, p6);
    (2, 7, p7); (5, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p3 p12 * bracket p2 p4 p5 * bracket p6 p7 p10 * bracket p8 p9 p11 -
  bracket p1 p3 p12 * bracket p2 p4 p5 * bracket p6 p8 p11 * bracket p7 p9 p10 -
  bracket p1 p6 p8 * bracket p2 p4 p5 * bracket p3 p11 p12 * bracket p7 p9 p10 -
  bracket p1 p6 p11 * bracket p2 p5 p8 * bracket p3 p4 p12 * bracket p7 p9 p10 +
  bracket p1 p8 p9 * bracket p2 p4 p5 * bracket p3 p11 p12 * bracket p6 p7 p10 -
  bracket p1 p9 p11 * bracket p2 p5 p8 * bracket p3 p4 p12 * bracket p6 p7 p10 <> 0.
Proof. by_loops [[-2; 4; 5; -8]; [6; -7; -9; 10]; [1; -3; 4; -11; 12]; [1; -6; 8; 9; -11]]%Z [6; 7;
  1; 3; 4; 2; 5; 12]%nat. Qed.

(* Motif H??gvFS is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_4 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 5, p1); (4, 5, p2); (3, 6, p3); (4, 6, p4); (0, 7, p5); (1, 7, p6);
    (2, 7, p7); (6, 7, p8); (0, 8, p9); (1, 8, p10); (3, 8, p11); (5, 8, p12)]%N) <->
  bracket p1 p2 p4 * bracket p3 p8 p11 * bracket p5 p6 p10 * bracket p7 p9 p12 -
  bracket p1 p2 p4 * bracket p3 p8 p11 * bracket p5 p7 p12 * bracket p6 p9 p10 -
  bracket p1 p5 p12 * bracket p2 p4 p7 * bracket p3 p8 p11 * bracket p6 p9 p10 +
  bracket p1 p7 p12 * bracket p2 p4 p8 * bracket p3 p5 p11 * bracket p6 p9 p10 +
  bracket p1 p7 p12 * bracket p2 p4 p8 * bracket p3 p9 p11 * bracket p5 p6 p10 -
  bracket p1 p9 p12 * bracket p2 p4 p7 * bracket p3 p8 p11 * bracket p5 p6 p10 <> 0.
Proof. by_loops [[5; -6; -9; 10]; [1; -2; 4; -7; 8]; [1; 5; -7; -9; 12]; [-3; 5; -8; -9; 11]]%Z [6;
  7; 11; 4; 12; 8; 5; 9]%nat. Qed.

(* Motif H?@Xuag is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_5 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 5, p1); (3, 5, p2); (4, 5, p3); (2, 6, p4); (3, 6, p5); (4, 6, p6);
    (0, 7, p7); (1, 7, p8); (3, 7, p9); (0, 8, p10); (2, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p2 p9 * bracket p3 p5 p6 * bracket p4 p11 p12 * bracket p7 p8 p10 -
  bracket p1 p7 p10 * bracket p2 p8 p9 * bracket p3 p5 p6 * bracket p4 p11 p12 -
  bracket p1 p8 p9 * bracket p2 p3 p5 * bracket p4 p6 p11 * bracket p7 p10 p12 +
  bracket p1 p8 p9 * bracket p2 p5 p6 * bracket p3 p7 p10 * bracket p4 p11 p12 <> 0.
Proof. by_loops [[1; -2; -8; 9]; [-2; 3; 5; -6]; [-4; 6; 11; -12]; [1; -3; 7; -8; -10; 12]]%Z [8;
  11; 9; 12; 1; 5; 7; 10]%nat. Qed.

(* Motif H?@_vE[ is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_6 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 5, p1); (2, 5, p2); (3, 6, p3); (4, 6, p4); (0, 7, p5); (1, 7, p6);
    (2, 7, p7); (6, 7, p8); (0, 8, p9); (3, 8, p10); (4, 8, p11); (5, 8, p12)]%N) <->
  bracket p1 p2 p7 * bracket p3 p4 p11 * bracket p5 p6 p12 * bracket p8 p9 p10 -
  bracket p1 p2 p7 * bracket p3 p4 p11 * bracket p5 p8 p10 * bracket p6 p9 p12 -
  bracket p1 p2 p7 * bracket p3 p5 p8 * bracket p4 p10 p11 * bracket p6 p9 p12 +
  bracket p1 p2 p7 * bracket p3 p8 p9 * bracket p4 p10 p11 * bracket p5 p6 p12 -
  bracket p1 p5 p12 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p8 p9 p10 -
  bracket p1 p5 p12 * bracket p2 p6 p7 * bracket p3 p8 p9 * bracket p4 p10 p11 -
  bracket p1 p9 p12 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p5 p8 p10 -
  bracket p1 p9 p12 * bracket p2 p6 p7 * bracket p3 p5 p8 * bracket p4 p10 p11 <> 0.
Proof. by_loops [[1; -2; -6; 7]; [3; -4; -10; 11]; [1; 5; -6; -9; 12]; [-3; 5; -8; -9; 10]]%Z [6; 7;
  10; 11; 12; 8; 5; 9]%nat. Qed.

(* Motif H?ASRLw is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_7 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 5, p1); (3, 5, p2); (0, 6, p3); (4, 6, p4); (1, 7, p5); (2, 7, p6);
    (5, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p3 p7 * bracket p2 p5 p11 * bracket p4 p8 p12 * bracket p6 p9 p10 +
  bracket p1 p3 p7 * bracket p2 p9 p11 * bracket p4 p8 p12 * bracket p5 p6 p10 -
  bracket p1 p3 p8 * bracket p2 p7 p11 * bracket p4 p5 p12 * bracket p6 p9 p10 -
  bracket p1 p3 p8 * bracket p2 p7 p11 * bracket p4 p9 p12 * bracket p5 p6 p10 <> 0.
Proof. by_loops [[1; -3; 7; -8]; [5; -6; -9; 10]; [-2; 5; -7; -9; 11]; [-4; 5; -8; -9; 12]]%Z [5; 6;
  2; 4; 1; 3; 7; 11]%nat. Qed.

(* Motif H?DHmag is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_8 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(3, 4, p1); (1, 5, p2); (4, 5, p3); (2, 6, p4); (3, 6, p5); (5, 6, p6);
    (0, 7, p7); (1, 7, p8); (3, 7, p9); (0, 8, p10); (2, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p2 p8 * bracket p3 p5 p6 * bracket p4 p11 p12 * bracket p7 p9 p10 +
  bracket p1 p3 p6 * bracket p2 p8 p9 * bracket p4 p5 p11 * bracket p7 p10 p12 -
  bracket p1 p4 p11 * bracket p2 p8 p9 * bracket p3 p5 p6 * bracket p7 p10 p12 +
  bracket p1 p5 p6 * bracket p2 p3 p8 * bracket p4 p11 p12 * bracket p7 p9 p10 +
  bracket p1 p7 p10 * bracket p2 p8 p9 * bracket p3 p5 p6 * bracket p4 p11 p12 <> 0.
Proof. by_loops [[1; 3; -5; 6]; [1; -2; 3; 8; -9]; [1; 4; -5; -11; 12]; [1; 7; -9; -10; 12]]%Z [8;
  11; 9; 12; 2; 5; 7; 10]%nat. Qed.

(* Motif H?DP]ag is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_9 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(3, 4, p1); (1, 5, p2); (3, 5, p3); (2, 6, p4); (4, 6, p5); (5, 6, p6);
    (0, 7, p7); (1, 7, p8); (3, 7, p9); (0, 8, p10); (2, 8, p11); (4, 8, p12)]%N) <->
  bracket p1 p3 p6 * bracket p2 p8 p9 * bracket p4 p5 p11 * bracket p7 p10 p12 +
  bracket p1 p5 p6 * bracket p2 p3 p8 * bracket p4 p11 p12 * bracket p7 p9 p10 -
  bracket p1 p7 p10 * bracket p2 p8 p9 * bracket p3 p5 p6 * bracket p4 p11 p12 <> 0.
Proof. by_loops [[1; -3; 5; -6]; [-2; 3; 8; -9]; [-4; 5; 11; -12]; [1; 7; -9; -10; 12]]%Z [8; 11; 9;
  12; 2; 4; 7; 10]%nat. Qed.

(* Motif H?H[U?r is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_10 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 4, p1); (1, 5, p2); (3, 5, p3); (4, 5, p4); (0, 6, p5); (4, 6, p6);
    (0, 7, p7); (1, 7, p8); (2, 8, p9); (3, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p3 p4 * bracket p2 p8 p10 * bracket p5 p7 p12 * bracket p6 p9 p11 -
  bracket p1 p4 p10 * bracket p2 p3 p8 * bracket p5 p7 p12 * bracket p6 p9 p11 -
  bracket p1 p6 p9 * bracket p2 p8 p12 * bracket p3 p4 p10 * bracket p5 p7 p11 +
  bracket p1 p6 p11 * bracket p2 p3 p8 * bracket p4 p9 p10 * bracket p5 p7 p12 +
  bracket p1 p6 p11 * bracket p2 p8 p10 * bracket p3 p4 p9 * bracket p5 p7 p12 <> 0.
Proof. by_loops [[1; 6; -9; 11]; [-5; 7; -11; 12]; [1; -3; 4; -9; 10]; [-2; 3; 8; -10; 12]]%Z [8; 1;
  10; 6; 4; 5; 7; 11]%nat. Qed.

(* Motif H?IIOno is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_11 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 4, p1); (0, 5, p2); (4, 5, p3); (1, 6, p4); (4, 6, p5); (3, 7, p6);
    (5, 7, p7); (6, 7, p8); (0, 8, p9); (1, 8, p10); (2, 8, p11); (3, 8, p12)]%N) <->
  bracket p1 p2 p3 * bracket p4 p10 p11 * bracket p5 p7 p8 * bracket p6 p9 p12 +
  bracket p1 p2 p9 * bracket p3 p5 p8 * bracket p4 p10 p11 * bracket p6 p7 p12 +
  bracket p1 p2 p11 * bracket p3 p7 p8 * bracket p4 p5 p10 * bracket p6 p9 p12 -
  bracket p1 p3 p9 * bracket p2 p6 p12 * bracket p4 p10 p11 * bracket p5 p7 p8 -
  bracket p1 p4 p10 * bracket p2 p3 p11 * bracket p5 p7 p8 * bracket p6 p9 p12 +
  bracket p1 p4 p10 * bracket p2 p6 p12 * bracket p3 p9 p11 * bracket p5 p7 p8 -
  bracket p1 p4 p10 * bracket p2 p9 p11 * bracket p3 p5 p8 * bracket p6 p7 p12 +
  bracket p1 p9 p11 * bracket p2 p6 p12 * bracket p3 p7 p8 * bracket p4 p5 p10 <> 0.
Proof. by_loops [[3; -5; 7; -8]; [1; -2; 3; 9; -11]; [1; -4; 5; 10; -11]; [2; -6; 7; -9; 12]]%Z [10;
  11; 12; 3; 2; 5; 7; 9]%nat. Qed.

(* Motif H?LKM?r is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_12 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 4, p1); (3, 4, p2); (1, 5, p3); (4, 5, p4); (0, 6, p5); (5, 6, p6);
    (0, 7, p7); (1, 7, p8); (2, 8, p9); (3, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p10 * bracket p3 p5 p8 * bracket p4 p6 p9 * bracket p7 p11 p12 -
  bracket p1 p2 p10 * bracket p3 p6 p8 * bracket p4 p9 p11 * bracket p5 p7 p12 -
  bracket p1 p2 p10 * bracket p3 p7 p8 * bracket p4 p6 p9 * bracket p5 p11 p12 +
  bracket p1 p4 p6 * bracket p2 p9 p10 * bracket p3 p5 p8 * bracket p7 p11 p12 -
  bracket p1 p4 p6 * bracket p2 p9 p10 * bracket p3 p7 p8 * bracket p5 p11 p12 +
  bracket p1 p4 p11 * bracket p2 p9 p10 * bracket p3 p6 p8 * bracket p5 p7 p12 <> 0.
Proof. by_loops [[1; -2; -9; 10]; [-5; 7; -11; 12]; [1; 4; 6; -9; 11]; [-3; 5; -6; -7; 8]]%Z [8; 9;
  10; 4; 6; 5; 7; 11]%nat. Qed.

(* Motif H?MMB?V is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_13 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 4, p1); (3, 4, p2); (0, 5, p3); (4, 5, p4); (0, 6, p5); (1, 6, p6);
    (1, 7, p7); (2, 7, p8); (3, 8, p9); (5, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p8 * bracket p3 p5 p11 * bracket p4 p9 p10 * bracket p6 p7 p12 -
  bracket p1 p8 p9 * bracket p2 p4 p10 * bracket p3 p5 p11 * bracket p6 p7 p12 +
  bracket p1 p8 p12 * bracket p2 p4 p9 * bracket p3 p5 p10 * bracket p6 p7 p11 <> 0.
Proof. by_loops [[-2; -4; 9; -10]; [-3; 5; -10; 11]; [6; -7; 11; -12]; [1; -2; -8; 9; -12]]%Z [6; 1;
  2; 4; 3; 5; 12; 10]%nat. Qed.

(* Motif H?NCOLp is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_14 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(2, 4, p1); (3, 4, p2); (0, 5, p3); (1, 5, p4); (0, 6, p5); (4, 6, p6);
    (5, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p11 * bracket p3 p5 p7 * bracket p4 p9 p12 * bracket p6 p8 p10 -
  bracket p1 p2 p11 * bracket p3 p5 p8 * bracket p4 p7 p9 * bracket p6 p10 p12 +
  bracket p1 p6 p8 * bracket p2 p10 p11 * bracket p3 p5 p7 * bracket p4 p9 p12 +
  bracket p1 p6 p12 * bracket p2 p10 p11 * bracket p3 p5 p8 * bracket p4 p7 p9 <> 0.
Proof. by_loops [[1; -2; -10; 11]; [3; -5; 7; -8]; [4; 7; -9; 12]; [1; 6; 8; -10; 12]]%Z [4; 1; 2;
  6; 3; 5; 7; 9]%nat. Qed.

(* Motif H?Oksho is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_15 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (2, 5, p2); (4, 5, p3); (0, 6, p4); (3, 6, p5); (4, 6, p6);
    (0, 7, p7); (3, 7, p8); (5, 7, p9); (1, 8, p10); (2, 8, p11); (3, 8, p12)]%N) <->
  bracket p1 p5 p10 * bracket p2 p11 p12 * bracket p3 p6 p9 * bracket p4 p7 p8 -
  bracket p1 p6 p10 * bracket p2 p11 p12 * bracket p3 p4 p9 * bracket p5 p7 p8 -
  bracket p1 p6 p10 * bracket p2 p11 p12 * bracket p3 p7 p9 * bracket p4 p5 p8 +
  bracket p1 p10 p12 * bracket p2 p8 p11 * bracket p3 p6 p9 * bracket p4 p5 p7 +
  bracket p1 p10 p12 * bracket p2 p9 p11 * bracket p3 p4 p6 * bracket p5 p7 p8 -
  bracket p1 p10 p12 * bracket p2 p9 p11 * bracket p3 p6 p7 * bracket p4 p5 p8 <> 0.
Proof. by_loops [[4; -5; -7; 8]; [1; -5; 6; -10; 12]; [2; -8; 9; -11; 12]; [3; 4; -6; -7; 9]]%Z [1;
  2; 5; 6; 9; 4; 7; 12]%nat. Qed.

(* Motif H?Os[po is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_16 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (2, 5, p2); (3, 5, p3); (0, 6, p4); (4, 6, p5); (5, 6, p6);
    (0, 7, p7); (3, 7, p8); (4, 7, p9); (1, 8, p10); (2, 8, p11); (3, 8, p12)]%N) <->
  bracket p1 p8 p10 * bracket p2 p11 p12 * bracket p3 p4 p6 * bracket p5 p7 p9 -
  bracket p1 p8 p10 * bracket p2 p11 p12 * bracket p3 p6 p7 * bracket p4 p5 p9 +
  bracket p1 p9 p10 * bracket p2 p11 p12 * bracket p3 p6 p8 * bracket p4 p5 p7 +
  bracket p1 p10 p12 * bracket p2 p3 p11 * bracket p4 p5 p9 * bracket p6 p7 p8 -
  bracket p1 p10 p12 * bracket p2 p3 p11 * bracket p4 p6 p8 * bracket p5 p7 p9 <> 0.
Proof. by_loops [[2; -3; -11; 12]; [-4; 5; 7; -9]; [1; -8; 9; -10; 12]; [-3; 4; -6; -7; 8]]%Z [1; 2;
  8; 5; 6; 4; 7; 12]%nat. Qed.

(* Motif H?Skk`` is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_17 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (3, 4, p2); (2, 5, p3); (4, 5, p4); (0, 6, p5); (3, 6, p6);
    (5, 6, p7); (0, 7, p8); (3, 7, p9); (1, 8, p10); (2, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p12 * bracket p3 p10 p11 * bracket p4 p6 p7 * bracket p5 p8 p9 +
  bracket p1 p3 p11 * bracket p2 p4 p7 * bracket p5 p6 p8 * bracket p9 p10 p12 -
  bracket p1 p3 p11 * bracket p2 p10 p12 * bracket p4 p6 p7 * bracket p5 p8 p9 -
  bracket p1 p9 p12 * bracket p2 p4 p7 * bracket p3 p10 p11 * bracket p5 p6 p8 -
  bracket p1 p10 p12 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p5 p8 p9 <> 0.
Proof. by_loops [[-2; -4; 6; -7]; [5; -6; -8; 9]; [1; -2; 9; -10; 12]; [1; -3; 4; -10; 11]]%Z [10;
  3; 6; 2; 7; 5; 8; 12]%nat. Qed.

(* Motif H?Ss[`` is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_18 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (3, 4, p2); (2, 5, p3); (3, 5, p4); (0, 6, p5); (4, 6, p6);
    (5, 6, p7); (0, 7, p8); (3, 7, p9); (1, 8, p10); (2, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p10 * bracket p3 p11 p12 * bracket p4 p6 p7 * bracket p5 p8 p9 +
  bracket p1 p9 p10 * bracket p2 p4 p7 * bracket p3 p11 p12 * bracket p5 p6 p8 -
  bracket p1 p9 p10 * bracket p2 p5 p8 * bracket p3 p11 p12 * bracket p4 p6 p7 -
  bracket p1 p10 p12 * bracket p2 p4 p7 * bracket p3 p9 p11 * bracket p5 p6 p8 +
  bracket p1 p10 p12 * bracket p2 p5 p8 * bracket p3 p9 p11 * bracket p4 p6 p7 -
  bracket p1 p10 p12 * bracket p2 p6 p7 * bracket p3 p4 p11 * bracket p5 p8 p9 <> 0.
Proof. by_loops [[-2; 4; -6; 7]; [1; -2; 9; -10; 12]; [-2; 5; -6; -8; 9]; [3; -4; 9; -11; 12]]%Z [1;
  3; 9; 6; 7; 5; 8; 12]%nat. Qed.

(* Motif H?XSSGr is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_19 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (2, 4, p2); (1, 5, p3); (3, 5, p4); (0, 6, p5); (4, 6, p6);
    (0, 7, p7); (5, 7, p8); (2, 8, p9); (3, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p3 * bracket p4 p8 p10 * bracket p5 p7 p12 * bracket p6 p9 p11 +
  bracket p1 p3 p4 * bracket p2 p6 p9 * bracket p5 p7 p11 * bracket p8 p10 p12 -
  bracket p1 p3 p9 * bracket p2 p6 p11 * bracket p4 p8 p10 * bracket p5 p7 p12 +
  bracket p1 p3 p10 * bracket p2 p6 p9 * bracket p4 p8 p12 * bracket p5 p7 p11 <> 0.
Proof. by_loops [[-2; -6; 9; -11]; [-4; -8; 10; -12]; [5; -7; 11; -12]; [1; -2; -3; 4; 9; -10]]%Z
  [1; 2; 10; 6; 8; 5; 7; 11]%nat. Qed.

(* Motif H?YGkDp is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_20 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (2, 4, p2); (0, 5, p3); (4, 5, p4); (3, 6, p5); (5, 6, p6);
    (0, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p10 * bracket p3 p4 p9 * bracket p5 p11 p12 * bracket p6 p7 p8 +
  bracket p1 p2 p10 * bracket p3 p6 p7 * bracket p4 p9 p12 * bracket p5 p8 p11 -
  bracket p1 p2 p10 * bracket p3 p6 p8 * bracket p4 p7 p9 * bracket p5 p11 p12 +
  bracket p1 p3 p4 * bracket p2 p9 p10 * bracket p5 p11 p12 * bracket p6 p7 p8 -
  bracket p1 p4 p7 * bracket p2 p9 p10 * bracket p3 p6 p8 * bracket p5 p11 p12 -
  bracket p1 p4 p12 * bracket p2 p9 p10 * bracket p3 p6 p7 * bracket p5 p8 p11 <> 0.
Proof. by_loops [[1; -2; -9; 10]; [3; 6; -7; 8]; [5; 8; -11; 12]; [1; -3; 4; 7; -9; 12]]%Z [1; 2; 5;
  4; 3; 6; 7; 12]%nat. Qed.

(* Motif H?YO[Dp is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_21 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 4, p1); (2, 4, p2); (0, 5, p3); (3, 5, p4); (4, 6, p5); (5, 6, p6);
    (0, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p10 * bracket p3 p4 p11 * bracket p5 p9 p12 * bracket p6 p7 p8 +
  bracket p1 p2 p10 * bracket p3 p6 p7 * bracket p4 p11 p12 * bracket p5 p8 p9 -
  bracket p1 p2 p10 * bracket p3 p6 p8 * bracket p4 p7 p11 * bracket p5 p9 p12 +
  bracket p1 p5 p8 * bracket p2 p9 p10 * bracket p3 p6 p7 * bracket p4 p11 p12 -
  bracket p1 p5 p12 * bracket p2 p9 p10 * bracket p3 p4 p11 * bracket p6 p7 p8 +
  bracket p1 p5 p12 * bracket p2 p9 p10 * bracket p3 p6 p8 * bracket p4 p7 p11 <> 0.
Proof. by_loops [[1; -2; -9; 10]; [3; 6; -7; 8]; [1; 5; 8; -9; 12]; [-3; 4; 7; -11; 12]]%Z [9; 10;
  4; 5; 3; 6; 7; 12]%nat. Qed.

(* Motif H?hK_Lp is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_22 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 4, p1); (2, 4, p2); (1, 5, p3); (4, 5, p4); (0, 6, p5); (3, 6, p6);
    (5, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p4 p5 * bracket p2 p3 p10 * bracket p6 p8 p11 * bracket p7 p9 p12 +
  bracket p1 p4 p5 * bracket p2 p9 p10 * bracket p3 p7 p12 * bracket p6 p8 p11 +
  bracket p1 p5 p7 * bracket p2 p4 p10 * bracket p3 p9 p12 * bracket p6 p8 p11 -
  bracket p1 p5 p8 * bracket p2 p4 p10 * bracket p3 p7 p9 * bracket p6 p11 p12 <> 0.
Proof. by_loops [[3; 7; -9; 12]; [-6; -8; 11; -12]; [1; 4; -5; 7; -8]; [-2; 3; -4; -9; 10]]%Z [3; 2;
  6; 1; 4; 5; 8; 10]%nat. Qed.

(* Motif H?hO]?r is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_23 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 4, p1); (2, 4, p2); (1, 5, p3); (3, 5, p4); (4, 6, p5); (5, 6, p6);
    (0, 7, p7); (1, 7, p8); (2, 8, p9); (3, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p7 * bracket p3 p8 p12 * bracket p4 p6 p10 * bracket p5 p9 p11 -
  bracket p1 p7 p9 * bracket p2 p5 p11 * bracket p3 p8 p12 * bracket p4 p6 p10 -
  bracket p1 p7 p12 * bracket p2 p5 p9 * bracket p3 p4 p8 * bracket p6 p10 p11 +
  bracket p1 p7 p12 * bracket p2 p5 p9 * bracket p3 p8 p10 * bracket p4 p6 p11 <> 0.
Proof. by_loops [[-2; -5; 9; -11]; [4; 6; -10; 11]; [1; -2; -7; 9; -12]; [3; -4; -8; 10; -12]]%Z [8;
  2; 10; 1; 6; 5; 7; 12]%nat. Qed.

(* Motif H?hSIOr is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_24 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 4, p1); (2, 4, p2); (1, 5, p3); (3, 5, p4); (0, 6, p5); (5, 6, p6);
    (1, 7, p7); (4, 7, p8); (2, 8, p9); (3, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p5 * bracket p3 p4 p7 * bracket p6 p10 p11 * bracket p8 p9 p12 -
  bracket p1 p2 p5 * bracket p3 p7 p10 * bracket p4 p6 p11 * bracket p8 p9 p12 -
  bracket p1 p5 p9 * bracket p2 p8 p12 * bracket p3 p4 p7 * bracket p6 p10 p11 +
  bracket p1 p5 p9 * bracket p2 p8 p12 * bracket p3 p7 p10 * bracket p4 p6 p11 -
  bracket p1 p5 p11 * bracket p2 p8 p9 * bracket p3 p7 p12 * bracket p4 p6 p10 <> 0.
Proof. by_loops [[-2; -8; 9; -12]; [-4; -6; 10; -11]; [1; -2; -5; 9; -11]; [3; -4; -7; 10; -12]]%Z
  [7; 2; 4; 1; 6; 5; 8; 11]%nat. Qed.

(* Motif H?hca_N is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_25 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 4, p1); (2, 4, p2); (1, 5, p3); (2, 5, p4); (0, 6, p5); (3, 6, p6);
    (1, 7, p7); (3, 7, p8); (4, 8, p9); (5, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p5 p9 * bracket p2 p4 p10 * bracket p3 p7 p12 * bracket p6 p8 p11 -
  bracket p1 p5 p11 * bracket p2 p4 p9 * bracket p3 p7 p10 * bracket p6 p8 p12 <> 0.
Proof. by_loops [[1; -5; 9; -11]; [-2; 4; -9; 10]; [-3; 7; -10; 12]; [-6; 8; -11; 12]]%Z [3; 2; 6;
  1; 4; 5; 12; 9]%nat. Qed.

(* Motif H?ogkDp is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_26 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 4, p1); (1, 4, p2); (2, 5, p3); (4, 5, p4); (3, 6, p5); (5, 6, p6);
    (0, 7, p7); (6, 7, p8); (1, 8, p9); (2, 8, p10); (3, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p2 p9 * bracket p3 p5 p10 * bracket p4 p6 p7 * bracket p8 p11 p12 +
  bracket p1 p2 p9 * bracket p3 p6 p10 * bracket p4 p7 p8 * bracket p5 p11 p12 -
  bracket p1 p2 p9 * bracket p3 p10 p11 * bracket p4 p6 p7 * bracket p5 p8 p12 +
  bracket p1 p4 p6 * bracket p2 p7 p9 * bracket p3 p5 p10 * bracket p8 p11 p12 -
  bracket p1 p4 p6 * bracket p2 p7 p9 * bracket p3 p10 p11 * bracket p5 p8 p12 +
  bracket p1 p4 p7 * bracket p2 p9 p12 * bracket p3 p6 p10 * bracket p5 p8 p11 -
  bracket p1 p4 p8 * bracket p2 p7 p9 * bracket p3 p6 p10 * bracket p5 p11 p12 <> 0.
Proof. by_loops [[-5; -8; 11; -12]; [1; -2; -7; 9; -12]; [1; 4; 6; -7; 8]; [-3; 5; -6; 10; -11]]%Z
  [2; 3; 5; 1; 4; 8; 7; 12]%nat. Qed.

(* Motif HAckaGb is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_27 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(1, 3, p1); (0, 4, p2); (3, 4, p3); (2, 5, p4); (4, 5, p5); (0, 6, p6);
    (3, 6, p7); (1, 7, p8); (5, 7, p9); (2, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p3 p5 * bracket p2 p6 p7 * bracket p4 p9 p10 * bracket p8 p11 p12 -
  bracket p1 p5 p8 * bracket p2 p3 p6 * bracket p4 p9 p10 * bracket p7 p11 p12 +
  bracket p1 p5 p9 * bracket p2 p3 p6 * bracket p4 p10 p12 * bracket p7 p8 p11 -
  bracket p1 p7 p11 * bracket p2 p3 p6 * bracket p4 p10 p12 * bracket p5 p8 p9 +
  bracket p1 p8 p11 * bracket p2 p6 p7 * bracket p3 p5 p9 * bracket p4 p10 p12 -
  bracket p1 p11 p12 * bracket p2 p6 p7 * bracket p3 p5 p8 * bracket p4 p9 p10 <> 0.
Proof. by_loops [[-2; 3; 6; -7]; [-4; -9; 10; -12]; [1; 3; 5; -8; 9]; [1; 7; -8; 11; -12]]%Z [1; 4;
  3; 2; 5; 6; 9; 11]%nat. Qed.

(* Motif HCO{Q_b is rigid exactly when this polynomial is not zero. *)
Theorem motif_9_28 p1 p2 p3 p4 p5 p6 p7 p8 p9 p10 p11 p12 :
  rigid (motif 9 [(0, 3, p1); (1, 4, p2); (2, 5, p3); (3, 5, p4); (4, 5, p5); (0, 6, p6);
    (4, 6, p7); (1, 7, p8); (3, 7, p9); (2, 8, p10); (6, 8, p11); (7, 8, p12)]%N) <->
  bracket p1 p4 p7 * bracket p2 p5 p8 * bracket p3 p9 p10 * bracket p6 p11 p12 -
  bracket p1 p4 p7 * bracket p2 p5 p8 * bracket p3 p10 p12 * bracket p6 p9 p11 -
  bracket p1 p5 p7 * bracket p2 p4 p8 * bracket p3 p9 p10 * bracket p6 p11 p12 +
  bracket p1 p5 p7 * bracket p2 p4 p8 * bracket p3 p10 p12 * bracket p6 p9 p11 -
  bracket p1 p5 p7 * bracket p2 p8 p9 * bracket p3 p4 p10 * bracket p6 p11 p12 -
  bracket p1 p6 p7 * bracket p2 p5 p8 * bracket p3 p4 p10 * bracket p9 p11 p12 -
  bracket p1 p6 p11 * bracket p2 p8 p9 * bracket p3 p10 p12 * bracket p4 p5 p7 +
  bracket p1 p9 p11 * bracket p2 p4 p8 * bracket p3 p10 p12 * bracket p5 p6 p7 -
  bracket p1 p9 p11 * bracket p2 p5 p8 * bracket p3 p10 p12 * bracket p4 p6 p7 -
  bracket p1 p11 p12 * bracket p2 p4 p8 * bracket p3 p9 p10 * bracket p5 p6 p7 +
  bracket p1 p11 p12 * bracket p2 p5 p8 * bracket p3 p9 p10 * bracket p4 p6 p7 -
  bracket p1 p11 p12 * bracket p2 p8 p9 * bracket p3 p4 p10 * bracket p5 p6 p7 <> 0.
Proof. by_loops [[1; 4; -5; -6; 7]; [1; -6; 9; -11; 12]; [-2; 4; -5; 8; -9]; [-3; 4; -9; 10; -12]]%Z
  [8; 3; 1; 7; 4; 6; 9; 11]%nat. Qed.
