; Three parcels change towns. The plane starts nearly dry, and the only pump is in the west.
(define (problem two-towns)
  (:domain fuel-logistics)
  (:objects west-field east-field - airport
            mill market - place
            west-van east-van - van
            plane1 - plane
            flour yeast cheese - parcel)
  (:init (road mill west-field) (road west-field mill)
         (= (distance mill west-field) 12) (= (distance west-field mill) 12)
         (road market east-field) (road east-field market)
         (= (distance market east-field) 9) (= (distance east-field market) 9)
         (route west-field east-field) (route east-field west-field)
         (= (distance west-field east-field) 40) (= (distance east-field west-field) 40)
         (pump west-field)
         (store east-field) (= (stock east-field) 65)

         (at west-van mill) (= (fuel west-van) 7) (= (tank west-van) 20) (= (burn west-van) 0.5)
         (= (load west-van) 0) (= (payload west-van) 50)
         (at east-van market) (= (fuel east-van) 5) (= (tank east-van) 10) (= (burn east-van) 0.5)
         (= (load east-van) 0) (= (payload east-van) 50)
         (at plane1 east-field) (= (fuel plane1) 25) (= (tank plane1) 120) (= (burn plane1) 2)
         (= (load plane1) 0) (= (payload plane1) 60)

         (at flour mill) (= (weight flour) 40)
         (at yeast mill) (= (weight yeast) 5)
         (at cheese market) (= (weight cheese) 20))
  (:goal (and (at flour market) (at yeast market) (at cheese mill))))
