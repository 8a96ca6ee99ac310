(define (domain depot)
  (:requirements :typing :fluents :durative-actions)
  (:types
    place locatable - object
    depot distributor - place
    truck hoist surface - locatable
    pallet crate - surface)
  (:predicates
    (at ?thing - locatable ?place - place)
    (on ?crate - crate ?surface - surface)
    (in ?crate - crate ?truck - truck)
    (lifting ?hoist - hoist ?crate - crate)
    (available ?hoist - hoist)
    (clear ?surface - surface))
  (:functions
    (distance ?from ?to - place)
    (speed ?truck - truck)
    (weight ?crate - crate)
    (power ?hoist - hoist))

  (:durative-action drive
    :parameters (?truck - truck ?from - place ?to - place)
    :duration (= ?duration (/ (distance ?from ?to) (speed ?truck)))
    :condition (and
      (at start (at ?truck ?from)))
    :effect (and
      (at start (not (at ?truck ?from)))
      (at end (at ?truck ?to))))

  (:durative-action lift
    :parameters (?hoist - hoist ?crate - crate ?surface - surface ?place - place)
    :duration (= ?duration 1)
    :condition (and
      (over all (at ?hoist ?place))
      (at start (available ?hoist))
      (at start (at ?crate ?place))
      (at start (on ?crate ?surface))
      (at start (clear ?crate)))
    :effect (and
      (at start (lifting ?hoist ?crate))
      (at start (clear ?surface))
      (at start (not (available ?hoist)))
      (at start (not (at ?crate ?place)))
      (at start (not (on ?crate ?surface)))
      (at start (not (clear ?crate)))))

  (:durative-action drop
    :parameters (?hoist - hoist ?crate - crate ?surface - surface ?place - place)
    :duration (= ?duration 1)
    :condition (and
      (over all (at ?hoist ?place))
      (over all (lifting ?hoist ?crate))
      (over all (at ?surface ?place))
      (over all (clear ?surface)))
    :effect (and
      (at end (available ?hoist))
      (at end (at ?crate ?place))
      (at end (on ?crate ?surface))
      (at end (clear ?crate))
      (at end (not (lifting ?hoist ?crate)))
      (at end (not (clear ?surface)))))

  (:durative-action load
    :parameters (?hoist - hoist ?crate - crate ?truck - truck ?place - place)
    :duration (= ?duration (/ (weight ?crate) (power ?hoist)))
    :condition (and
      (over all (at ?hoist ?place))
      (over all (lifting ?hoist ?crate))
      (over all (at ?truck ?place)))
    :effect (and
      (at end (available ?hoist))
      (at end (in ?crate ?truck))
      (at end (not (lifting ?hoist ?crate)))))

  (:durative-action unload
    :parameters (?hoist - hoist ?crate - crate ?truck - truck ?place - place)
    :duration (= ?duration (/ (weight ?crate) (power ?hoist)))
    :condition (and
      (over all (at ?hoist ?place))
      (at start (available ?hoist))
      (over all (at ?truck ?place))
      (at start (in ?crate ?truck)))
    :effect (and
      (at start (lifting ?hoist ?crate))
      (at start (not (available ?hoist)))
      (at start (not (in ?crate ?truck))))))
(define (problem time-3-crates-seed-0)
  (:domain depot)
  (:objects
    depot0 - depot
    distributor0 - distributor
    truck0 - truck
    hoist0 hoist1 - hoist
    pallet0 pallet1 pallet2 - pallet
    crate0 crate1 crate2 - crate)
  (:init
    (at truck0 depot0)
    (at hoist0 depot0)
    (available hoist0)
    (at hoist1 distributor0)
    (available hoist1)
    (at pallet0 depot0)
    (on crate2 pallet0)
    (at crate2 depot0)
    (on crate0 crate2)
    (at crate0 depot0)
    (clear crate0)
    (at pallet1 distributor0)
    (on crate1 pallet1)
    (at crate1 distributor0)
    (clear crate1)
    (at pallet2 depot0)
    (clear pallet2)
    (= (speed truck0) 1)
    (= (power hoist0) 1)
    (= (power hoist1) 5)
    (= (weight crate0) 32)
    (= (weight crate1) 7)
    (= (weight crate2) 11)
    (= (distance depot0 depot0) 0)
    (= (distance depot0 distributor0) 7)
    (= (distance distributor0 depot0) 2)
    (= (distance distributor0 distributor0) 0))
  (:goal (and
    (on crate0 pallet2)
    (on crate1 pallet0)
    (on crate2 crate1)))
  (:metric minimize (total-time)))
