; The words of ../words.lisp round as ../ieee.lisp says.

(in-package "RPB")

(include-book "sticky")
(local (include-book "arithmetic/top-with-meta" :dir :system))

(local (in-theory (disable acl2::loghead acl2::logtail acl2::logapp ash integer-length floor expt
                           unsigned-byte-p logbitp distributivity)))

(defund outcome (r zero-is-negative rm wanted e f)
  (if (equal wanted :bits)
      (round-to-format r zero-is-negative rm e f)
    (rounding-flags r rm e f wanted)))

(local
 (progn
   (defthm parts-of-a-width
     (implies (unsigned-byte-p w m) (and (natp w) (natp m)))
     :hints (("Goal" :in-theory (enable unsigned-byte-p)))
     :rule-classes :forward-chaining)

   (defund quarters (r k f) (jam (scale r (+ 1 (- f k)))))

   (defthm ulps-by-quarters
     (implies (and (rationalp r) (integerp k) (integerp f))
              (and (equal (round-to-integer (in-ulps r k f) negative rm)
                          (fp-round-quarters (quarters r k f) negative rm))
                   (equal (integerp (in-ulps r k f)) (equal (acl2::loghead 2 (quarters r k f)) 0))))
     :hints (("Goal" :use ((:instance rounding-by-quarters (r (in-ulps r k f)))
                           (:instance doubled-scale (k (- f k))))
                     :in-theory (enable in-ulps quarters))))

   (defthm natp-of-rounded-quarters
     (implies (and (rationalp r) (<= 0 r) (integerp k) (integerp f))
              (natp (fp-round-quarters (quarters r k f) negative rm)))
     :hints (("Goal" :use ((:instance natp-of-rounding (r (in-ulps r k f))) ulps-by-quarters)
                     :in-theory (e/d (in-ulps) (ulps-by-quarters))))
     :rule-classes :type-prescription)

   (defthm quarters-of-scale
     (implies (and (integerp q) (integerp k) (integerp f))
              (equal (quarters (scale r q) k f) (quarters r (- k q) f)))
     :hints (("Goal" :in-theory (enable quarters))))

   (defthm quarters-of-jam
     (implies (and (rationalp r) (integerp k) (integerp f) (< (+ 1 f) k))
              (equal (quarters (jam r) k f) (quarters r (- k 1) f)))
     :hints (("Goal" :in-theory (enable quarters))))

   (defthm fp-quarters-are-quarters
     (implies (and (unsigned-byte-p w m) (natp leading) (natp f))
              (equal (fp-quarters m leading w f) (quarters m leading f)))
     :hints (("Goal" :in-theory (enable quarters fp-quarters))))

   (defthm natural-scale-below-a-power
     (implies (and (natp m) (integerp k) (integerp j))
              (equal (< (scale m k) (scale 1 j)) (or (equal m 0) (< (+ k (logb m)) j)))))

   (defthm tininess-of-a-word
     (implies (and (unsigned-byte-p w m) (< 0 m) (integerp q) (posp e) (posp f))
              (equal (is-tiny (scale m q) negative rm e f tininess)
                     (fp-is-tiny m q negative rm tininess w e f)))
     :hints (("Goal" :in-theory (enable is-tiny fp-is-tiny))))

   (defthm scale-of-a-positive
     (implies (and (rationalp r) (< 0 r)) (and (< 0 (scale r k)) (not (< (scale r k) 0)))))

   (defthm outcome-of-a-word
     (implies (and (unsigned-byte-p w m) (integerp q) (posp e) (posp f) (booleanp negative))
              (equal (outcome (with-sign negative (scale m q)) zero-is-negative rm wanted e f)
                     (fp-round m q (if (equal m 0) zero-is-negative negative) rm wanted w e f)))
     :hints (("Goal" :in-theory (enable outcome with-sign round-to-format rounding-flags fp-round
                                        unbounded-encoding result-exponent)
                     :cases ((< 0 m))
                     :expand (:free (negative) (fp-bounded-encoding 0 negative rm e f))))
     :rule-classes nil)

   (defthm outcome-of-a-long-jam
     (implies (and (rationalp r) (< 0 r) (< f (logb r)) (integerp q) (posp e) (posp f))
              (equal (outcome (with-sign negative (scale (jam r) (- q 1)))
                              zero-is-negative rm wanted e f)
                     (outcome (with-sign negative (scale r q)) zero-is-negative rm wanted e f)))
     :hints (("Goal" :in-theory (e/d (outcome with-sign round-to-format rounding-flags is-tiny
                                              unbounded-encoding result-exponent)
                                     (tininess-of-a-word))))
     :rule-classes nil)

   (defthm scale-of-an-exact-jam
     (implies (and (integerp r) (integerp q)) (equal (scale (jam r) (- q 1)) (scale r q)))
     :hints (("Goal" :use (:instance doubled-scale (k (- q 1)))
                     :in-theory (enable jam-of-an-integer)))
     :rule-classes nil)

   (defthm outcome-of-a-jam
     (implies (and (rationalp r) (or (integerp r) (< f (logb (abs r))))
                   (unsigned-byte-p w (abs (jam r)))
                   (integerp q) (posp e) (posp f) (booleanp negative))
              (equal (outcome (with-sign negative (scale r q)) zero-is-negative rm wanted e f)
                     (fp-round (abs (jam r)) (- q 1)
                               (cond ((equal (jam r) 0) zero-is-negative)
                                     ((< (jam r) 0) (not negative))
                                     (t negative))
                               rm wanted w e f)))
     :hints (("Goal" :use ((:instance outcome-of-a-long-jam
                                      (r (abs r)) (negative (if (< r 0) (not negative) negative)))
                           scale-of-an-exact-jam
                           (:instance outcome-of-a-word
                                      (m (abs (jam r))) (q (- q 1))
                                      (negative (if (< r 0) (not negative) negative))))
                     :in-theory (enable with-sign)))
     :rule-classes nil)

   ; The sum in units of 2^-(w+1) of X's quantum.
   (defund aligned-sum (x y count subtract w)
     (+ (scale x (+ 1 w)) (with-sign subtract (scale y (+ 1 w (- count))))))

   (defthm rationalp-of-aligned-sum
     (implies (and (rationalp x) (rationalp y)) (rationalp (aligned-sum x y count subtract w)))
     :hints (("Goal" :in-theory (enable aligned-sum with-sign)))
     :rule-classes :type-prescription)

   (defthm jam-of-aligned-sum
     (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y) (natp count))
              (equal (jam (aligned-sum x y count subtract w))
                     (let ((high (ash x (+ w 2)))
                           (low (fp-with-sticky (ash y (+ w 1)) count (+ w w 1))))
                       (if subtract (- high low) (+ high low)))))
     :hints (("Goal" :use ((:instance jam-of-a-sum
                                      (n (scale x (+ 1 w)))
                                      (r (with-sign subtract (scale y (+ 1 w (- count))))))
                           (:instance doubled-scale (r x) (k (+ 1 w))))
                     :in-theory (enable aligned-sum with-sign)))
     :rule-classes nil)

   (defthm width-of-aligned-sum
     (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y) (natp count))
              (unsigned-byte-p (+ w w 3) (abs (jam (aligned-sum x y count subtract w)))))
     :hints (("Goal" :use (jam-of-aligned-sum
                           (:instance width-of-a-shifted-jam (x (scale y (+ 1 w))) (w (+ w w 1)))
                           (:instance width-of-a-sum
                                      (w (+ w w 2)) (x (scale x (+ w 2)))
                                      (y (jam (scale y (+ 1 w (- count)))))))
                     :in-theory (disable abs)))
     :rule-classes nil)

   (defthm inexact-sum-is-long
     (implies (and (posp x) (unsigned-byte-p w y) (integerp count) (< (+ 1 w) count))
              (<= (scale 1 w) (aligned-sum x y count subtract w)))
     :hints (("Goal" :use ((:instance scale-of-at-least-one (r x) (k (+ 1 w)))
                           (:instance doubled-scale (r 1) (k w))
                           (:instance scale-down (r y) (k (+ 1 w (- count)))))
                     :in-theory (e/d (aligned-sum with-sign unsigned-byte-p-by-scale)
                                     (below-a-power natural-scale-below-a-power))))
     :rule-classes nil)

   (defthm short-shift-is-exact
     (implies (and (integerp x) (unsigned-byte-p w y) (integerp count)
                   (or (equal y 0) (<= count (+ 1 w))))
              (integerp (aligned-sum x y count subtract w)))
     :hints (("Goal" :use (:instance integerp-of-scale (r y) (k (+ 1 w (- count))))
                     :in-theory (e/d (aligned-sum with-sign) ((:rewrite integerp-of-scale)))))
     :rule-classes nil)

   (defthm aligned-sum-is-exact-or-long
     (implies (and (natp x) (unsigned-byte-p w y) (integerp count) (or (equal y 0) (< 0 x))
                   (integerp f) (< f w))
              (let ((r (aligned-sum x y count subtract w)))
                (or (integerp r) (< f (logb (abs r))))))
     :hints (("Goal" :use (inexact-sum-is-long
                           short-shift-is-exact
                           (:instance sign-of-scale (r 1) (k w))
                           (:instance below-a-power (r (aligned-sum x y count subtract w)) (j w)))
                     :in-theory (disable below-a-power sign-of-scale)))
     :rule-classes nil)

   (defthm sum-as-aligned
     (implies (and (integerp x) (integerp y) (integerp qx) (integerp qy) (natp w)
                   (or (equal y 0) (<= qy qx)))
              (equal (+ (with-sign nx (scale x qx)) (with-sign ny (scale y qy)))
                     (with-sign nx (scale (aligned-sum x y (max 0 (- qx qy)) (not (iff nx ny)) w)
                                          (- qx (+ 1 w))))))
     :hints (("Goal" :in-theory (enable aligned-sum with-sign scale-of-sum)))
     :rule-classes nil)

   (defthm ordered-sum-by-its-jam
     (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y) (integerp qx) (integerp qy)
                   (equal sum (jam (aligned-sum x y (max 0 (- qx qy)) subtract w))))
              (equal (fp-ordered-sum x qx negative y qy subtract zero-is-negative rm wanted w e f)
                     (fp-round (abs sum) (- qx (+ w 2))
                               (cond ((equal sum 0) zero-is-negative)
                                     ((< sum 0) (not negative))
                                     (t negative))
                               rm wanted (+ w w 3) e f)))
     :hints (("Goal" :use ((:instance jam-of-aligned-sum (count (max 0 (- qx qy))))
                           (:instance width-of-aligned-sum (count (max 0 (- qx qy)))))
                     :in-theory (union-theories '(fp-ordered-sum abs max natp loghead-of-what-fits)
                                                (theory 'minimal-theory))))
     :rule-classes nil)

   (defthm outcome-of-an-ordered-sum
     (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y) (integerp qx) (integerp qy)
                   (or (equal y 0) (and (< 0 x) (<= qy qx)))
                   (posp e) (posp f) (< f w) (booleanp nx))
              (equal (outcome (+ (with-sign nx (scale x qx)) (with-sign ny (scale y qy)))
                              zero-is-negative rm wanted e f)
                     (fp-ordered-sum x qx nx y qy (not (iff nx ny))
                                     zero-is-negative rm wanted w e f)))
     :hints (("Goal"
              :use (sum-as-aligned
                    (:instance ordered-sum-by-its-jam
                               (negative nx) (subtract (not (iff nx ny)))
                               (sum (jam (aligned-sum x y (max 0 (- qx qy)) (not (iff nx ny)) w))))
                    (:instance aligned-sum-is-exact-or-long
                               (count (max 0 (- qx qy))) (subtract (not (iff nx ny))))
                    (:instance width-of-aligned-sum
                               (count (max 0 (- qx qy))) (subtract (not (iff nx ny))))
                    (:instance outcome-of-a-jam
                               (r (aligned-sum x y (max 0 (- qx qy)) (not (iff nx ny)) w))
                               (w (+ w w 3)) (q (- qx (+ 1 w))) (negative nx)))
              :in-theory (disable abs sign-of-jam)))
     :rule-classes nil)

   (defthm outcome-of-a-sum
     (implies (and (unsigned-byte-p w x) (unsigned-byte-p w y) (integerp qx) (integerp qy)
                   (posp e) (posp f) (< f w) (booleanp nx) (booleanp ny))
              (equal (outcome (+ (with-sign nx (scale x qx)) (with-sign ny (scale y qy)))
                              zero-is-negative rm wanted e f)
                     (fp-sum x qx nx y qy ny zero-is-negative rm wanted w e f)))
     :hints (("Goal" :use (outcome-of-an-ordered-sum
                           (:instance outcome-of-an-ordered-sum
                                      (x y) (qx qy) (nx ny) (y x) (qy qx) (ny nx)))
                     :in-theory (enable fp-sum)))
     :rule-classes nil)

   (defthm natp-of-fp-significand
     (implies (natp f) (natp (fp-significand x e f)))
     :hints (("Goal" :use width-of-a-significand :in-theory (disable width-of-a-significand)))
     :rule-classes :type-prescription)

   (defthm integerp-of-fp-quantum
     (implies (and (posp e) (natp f)) (integerp (fp-quantum x e f)))
     :hints (("Goal" :in-theory (enable fp-quantum fp-exponent)))
     :rule-classes :type-prescription)

   (defthm zeros-of-a-word
     (implies (unsigned-byte-p w m)
              (and (<= (integer-length m) w)
                   (unsigned-byte-p w (scale m (- w (integer-length m))))))
     :hints (("Goal" :cases ((equal m 0)) :in-theory (enable width-by-logb)))
     :rule-classes nil)

   (defthm factor-is-scaled
     (implies (natp f)
              (and (natp (fp-leading-zeros x normalise e f))
                   (unsigned-byte-p (+ 1 f) (fp-factor x normalise e f))
                   (equal (fp-factor x normalise e f)
                          (scale (fp-significand x e f) (fp-leading-zeros x normalise e f)))))
     :hints (("Goal" :use (:instance zeros-of-a-word (w (+ 1 f)) (m (fp-significand x e f)))
                     :in-theory (e/d (fp-factor fp-leading-zeros)
                                     (integer-length-of-a-positive width-of-scale))))
     :rule-classes nil)

   (defthm product-of-factors
     (implies (natp f)
              (equal (* (fp-factor a normalise e f) (fp-factor b normalise e f))
                     (scale (* (fp-significand a e f) (fp-significand b e f))
                            (+ (fp-leading-zeros a normalise e f)
                               (fp-leading-zeros b normalise e f)))))
     :hints (("Goal" :use ((:instance factor-is-scaled (x a))
                           (:instance factor-is-scaled (x b))
                           (:instance product-of-scales
                                      (x (fp-significand a e f))
                                      (y (fp-significand b e f))
                                      (i (fp-leading-zeros a normalise e f))
                                      (j (fp-leading-zeros b normalise e f))))
                     :in-theory '(natp))))

   (defthm product-as-a-word
     (implies (and (posp e) (posp f))
              (and (unsigned-byte-p (* 2 (+ f 1)) (fp-product a b normalise e f))
                   (integerp (fp-product-quantum a b normalise e f))
                   (equal (* (float-value a e f) (float-value b e f))
                          (with-sign (fp-signs-differ a b e f)
                                     (scale (fp-product a b normalise e f)
                                            (fp-product-quantum a b normalise e f))))))
     :hints (("Goal" :use ((:instance factor-is-scaled (x a))
                           (:instance factor-is-scaled (x b))
                           (:instance product-below-a-power
                                      (w (+ 1 f))
                                      (x (fp-factor a normalise e f))
                                      (y (fp-factor b normalise e f))))
                     :in-theory (e/d (float-value with-sign fp-signs-differ
                                                  fp-product fp-product-quantum fp-factor-quantum)
                                     (width-of-scale))))
     :rule-classes nil)

   (defthm operand-as-a-word
     (implies (and (posp e) (posp f))
              (and (unsigned-byte-p (+ f 1) (fp-factor x normalise e f))
                   (integerp (fp-factor-quantum x normalise e f))
                   (equal (float-value x e f)
                          (with-sign (fp-negative x e f)
                                     (scale (fp-factor x normalise e f)
                                            (fp-factor-quantum x normalise e f))))))
     :hints (("Goal" :use (factor-is-scaled
                           (:instance scale-of-scale
                                      (r (fp-significand x e f))
                                      (i (fp-leading-zeros x normalise e f))
                                      (j (fp-factor-quantum x normalise e f))))
                     :in-theory (e/d (float-value fp-factor-quantum)
                                     (width-of-scale scale-of-scale))))
     :rule-classes nil)

   (defthm twice-the-width
     (implies (unsigned-byte-p w m) (unsigned-byte-p (* 2 w) m))
     :hints (("Goal" :in-theory (enable width-by-logb)))
     :rule-classes nil)))

(defthm outcome-of-a-product
  (implies (and (posp e) (posp f))
           (equal (outcome (* (float-value a e f) (float-value b e f)) (fp-signs-differ a b e f)
                           rm wanted e f)
                  (fp-multiply a b normalise rm wanted e f)))
  :hints (("Goal" :use (product-as-a-word
                        (:instance outcome-of-a-word
                                   (m (fp-product a b normalise e f))
                                   (q (fp-product-quantum a b normalise e f))
                                   (negative (fp-signs-differ a b e f))
                                   (zero-is-negative (fp-signs-differ a b e f))
                                   (w (* 2 (+ f 1)))))
                  :in-theory (enable fp-multiply)))
  :rule-classes nil)

(defthm outcome-of-an-addition
  (implies (and (posp e) (posp f))
           (equal (outcome (+ (float-value a e f) (float-value b e f)) zero-is-negative
                           rm wanted e f)
                  (fp-add a b normalise zero-is-negative rm wanted e f)))
  :hints (("Goal" :use ((:instance operand-as-a-word (x a))
                        (:instance operand-as-a-word (x b))
                        (:instance outcome-of-a-sum
                                   (x (fp-factor a normalise e f))
                                   (qx (fp-factor-quantum a normalise e f))
                                   (y (fp-factor b normalise e f))
                                   (qy (fp-factor-quantum b normalise e f))
                                   (nx (fp-negative a e f)) (ny (fp-negative b e f)) (w (+ f 1))))
                  :in-theory (enable fp-add)))
  :rule-classes nil)

(defthm outcome-of-a-fused-sum
  (implies (and (posp e) (posp f))
           (equal (outcome (+ (* (float-value a e f) (float-value b e f)) (float-value c e f))
                           zero-is-negative rm wanted e f)
                  (fp-multiply-add a b c normalise zero-is-negative rm wanted e f)))
  :hints (("Goal" :use (product-as-a-word
                        (:instance operand-as-a-word (x c))
                        (:instance twice-the-width (w (+ f 1)) (m (fp-factor c normalise e f)))
                        (:instance outcome-of-a-sum
                                   (x (fp-product a b normalise e f))
                                   (qx (fp-product-quantum a b normalise e f))
                                   (y (fp-factor c normalise e f))
                                   (qy (fp-factor-quantum c normalise e f))
                                   (nx (fp-signs-differ a b e f)) (ny (fp-negative c e f))
                                   (w (* 2 (+ f 1)))))
                  :in-theory (enable fp-multiply-add)))
  :rule-classes nil)
