; A read of a list that is constant or written out, at an index that is not constant.

(in-package "RPB")

(include-book "../multiplier/slices")
(local (include-book "centaur/bitops/ihsext-basics" :dir :system))
(local (include-book "arithmetic/top-with-meta" :dir :system))

; Hides the read from the definition of NTH, which would compare the index with each place in turn.
(defun table-entry (i table) (nth i table))

(defthm nth-of-a-table
  (implies (syntaxp (and (not (quotep i)) (consp table) (member-eq (car table) '(quote cons))))
           (equal (nth i table) (table-entry i table)))
  :rule-classes nil)

; A tree of choices by the low DEPTH bits of I, among the places from FIRST to LAST.
(defund choose-entry (depth first last i table)
  (if (zp depth)
      (nth first table)
    (let ((middle (+ first (expt 2 (1- depth)))))
      (if (and (<= middle last) (logbitp (1- depth) i))
          (choose-entry (1- depth) middle last i table)
        (choose-entry (1- depth) first last i table)))))

(local
 (progn
   (defun halving (n i) (if (zp n) i (halving (1- n) (acl2::logcdr i))))

   (defthm top-bit-and-the-rest
     (implies (natp n)
              (equal (acl2::loghead (1+ n) i)
                     (+ (if (logbitp n i) (expt 2 n) 0) (acl2::loghead n i))))
     :hints (("Goal" :induct (halving n i)
              :in-theory (enable acl2::loghead** acl2::logbitp** acl2::logcons)
              :expand (expt 2 n)))
     :rule-classes nil)

   (defthm chosen-entry
     (implies (and (natp first) (<= (+ first (acl2::loghead depth i)) last))
              (equal (choose-entry depth first last i table)
                     (nth (+ first (acl2::loghead depth i)) table)))
     :hints (("Goal" :induct (choose-entry depth first last i table)
              :in-theory (e/d (choose-entry) (nth)))
             (and stable-under-simplificationp
                  '(:use (:instance top-bit-and-the-rest (n (1- depth)))))))

   (defthm nothing-beyond
     (implies (<= (len table) (nfix i)) (not (nth i table))))

   (defthm nth-of-no-natural
     (implies (and (syntaxp (not (quotep i))) (not (natp i))) (equal (nth i table) (nth 0 table))))))

(defthm read-within-a-table
  (implies (and (unsigned-byte-p depth i) (equal last (1- (expt 2 depth))))
           (equal (nth i table) (choose-entry depth 0 last i table)))
  :hints (("Goal" :in-theory (disable nth) :do-not-induct t))
  :rule-classes nil)

(defun bytes-p (bits table)
  (declare (xargs :guard t))
  (or (atom table) (and (unsigned-byte-p bits (car table)) (bytes-p bits (cdr table)))))

(local (defthm entry-of-bytes
         (implies (and (bytes-p bits table) (< (nfix i) (len table)))
                  (unsigned-byte-p bits (nth i table)))
         :hints (("Goal" :in-theory (disable unsigned-byte-p nth-of-no-natural)))))

(defthm bits-of-an-entry
  (implies (and (syntaxp (quotep table)) (bytes-p bits table)
                (equal depth (1- (integer-length (len table))))
                (<= (expt 2 depth) (len table)) (unsigned-byte-p depth i))
           (equal (unsigned-byte-p bits (nth i table)) t))
  :hints (("Goal" :in-theory (disable nth entry-of-bytes) :use entry-of-bytes :do-not-induct t))
  :rule-classes nil)

(defthm read-of-a-table
  (implies (and (equal (len table) count) (natp depth) (<= count (expt 2 depth)))
           (equal (nth i table)
                  (if (< (nfix i) count) (choose-entry depth 0 (1- count) (nfix i) table) nil)))
  :hints (("Goal" :in-theory (e/d (unsigned-byte-p) (nth)) :do-not-induct t
           :cases ((unsigned-byte-p depth (nfix i)))))
  :rule-classes nil)
