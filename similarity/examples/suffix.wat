;; A plug-in: the common suffix, over the longer length. Drugs of one class share an ending, as -olol or -pril.
(module
  (memory (export "memory") 1)

  ;; Nothing else uses the memory, so the texts go at 0. It grows to hold them.
  (func (export "buffer") (param $bytes i32) (result i32)
    (local $pages i32)
    (local.set $pages (i32.add (i32.shr_u (local.get $bytes) (i32.const 16)) (i32.const 1)))
    (if (i32.gt_u (local.get $pages) (memory.size))
      (then (drop (memory.grow (i32.sub (local.get $pages) (memory.size))))))
    (i32.const 0))

  ;; The character that is $back places from the end of a text, counting from 1.
  (func $from_end (param $text i32) (param $length i32) (param $back i32) (result i32)
    (i32.load (i32.add (local.get $text) (i32.mul (i32.sub (local.get $length) (local.get $back)) (i32.const 4)))))

  (func (export "score") (param $query i32) (param $n i32) (param $term i32) (param $m i32) (result f64)
    (local $common i32) (local $next i32) (local $longer i32)
    (local.set $longer (select (local.get $n) (local.get $m) (i32.gt_u (local.get $n) (local.get $m))))
    (if (i32.eqz (local.get $longer)) (then (return (f64.const 1))))
    (block $done
      (loop $again
        (local.set $next (i32.add (local.get $common) (i32.const 1)))
        (br_if $done (i32.gt_u (local.get $next) (local.get $n)))
        (br_if $done (i32.gt_u (local.get $next) (local.get $m)))
        (br_if $done (i32.ne
          (call $from_end (local.get $query) (local.get $n) (local.get $next))
          (call $from_end (local.get $term) (local.get $m) (local.get $next))))
        (local.set $common (local.get $next))
        (br $again)))
    (f64.div (f64.convert_i32_u (local.get $common)) (f64.convert_i32_u (local.get $longer)))))
