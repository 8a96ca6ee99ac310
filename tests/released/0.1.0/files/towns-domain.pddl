; Parcels travel by van within a town, and by plane between towns. Every trip burns fuel.
; A vehicle fills its tank at a pump, or tops it up from a shared store while that lasts.
; Several parcels may go into one vehicle in one step, and several vehicles may draw on one store.
(define (domain fuel-logistics)
  (:requirements :typing :numeric-fluents)
  (:types place thing - object
          parcel vehicle - thing
          van plane - vehicle
          airport - place)
  (:predicates (at ?t - thing ?p - place)
               (in ?c - parcel ?v - vehicle)
               (road ?from ?to - place)
               (route ?from ?to - airport)
               (pump ?p - place)
               (store ?p - place))
  (:functions (fuel ?v - vehicle) (tank ?v - vehicle) (burn ?v - vehicle)
              (load ?v - vehicle) (payload ?v - vehicle) (weight ?c - parcel)
              (distance ?from ?to - place) (stock ?p - place))

  (:action drive
    :parameters (?v - van ?from ?to - place)
    :precondition (and (at ?v ?from) (road ?from ?to) (>= (fuel ?v) (* (burn ?v) (distance ?from ?to))))
    :effect (and (not (at ?v ?from)) (at ?v ?to) (decrease (fuel ?v) (* (burn ?v) (distance ?from ?to)))))

  (:action fly
    :parameters (?v - plane ?from ?to - airport)
    :precondition (and (at ?v ?from) (route ?from ?to) (>= (fuel ?v) (* (burn ?v) (distance ?from ?to))))
    :effect (and (not (at ?v ?from)) (at ?v ?to) (decrease (fuel ?v) (* (burn ?v) (distance ?from ?to)))))

  (:action stow
    :parameters (?c - parcel ?v - vehicle ?p - place)
    :precondition (and (at ?c ?p) (at ?v ?p) (<= (+ (load ?v) (weight ?c)) (payload ?v)))
    :effect (and (not (at ?c ?p)) (in ?c ?v) (increase (load ?v) (weight ?c))))

  (:action unstow
    :parameters (?c - parcel ?v - vehicle ?p - place)
    :precondition (and (in ?c ?v) (at ?v ?p))
    :effect (and (not (in ?c ?v)) (at ?c ?p) (decrease (load ?v) (weight ?c))))

  (:action fill
    :parameters (?v - vehicle ?p - place)
    :precondition (and (at ?v ?p) (pump ?p))
    :effect (and (assign (fuel ?v) (tank ?v))))

  ; Half a tank, for a tank that is at most half full.
  (:action top-up
    :parameters (?v - vehicle ?p - place)
    :precondition (and (at ?v ?p) (store ?p) (<= (fuel ?v) (/ (tank ?v) 2)) (>= (stock ?p) (/ (tank ?v) 2)))
    :effect (and (increase (fuel ?v) (/ (tank ?v) 2)) (decrease (stock ?p) (/ (tank ?v) 2)))))
