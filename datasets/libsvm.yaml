# Binary problems from LIBSVM Data, the collection of C.-C. Chang and C.-J. Lin.
# The fields are those of the classes in l01bench/data/catalogue.py.
version: 1
datasets:
  a1a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a1a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a1a
      rows: 1605
      classes: {-1: 1210, 1: 395}
      sha256: eb54c45f1bdb51286f803dd092eb8202b44637a858fc6c4e533a2d64a0d94b4e
    test:
      path: libsvm/a1a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a1a.t
      rows: 30956
      classes: {-1: 23510, 1: 7446}
      sha256: 0212d0c4a3996fe6fb6a0ab54033d9f4fa4b60369b6e3bb141821d9ffc40c04d

  a2a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a2a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a2a
      rows: 2265
      classes: {-1: 1693, 1: 572}
    test:
      path: libsvm/a2a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a2a.t
      rows: 30296
      classes: {-1: 23027, 1: 7269}

  a3a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a3a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a3a
      rows: 3185
      classes: {-1: 2412, 1: 773}
    test:
      path: libsvm/a3a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a3a.t
      rows: 29376
      classes: {-1: 22308, 1: 7068}

  a4a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a4a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a4a
      rows: 4781
      classes: {-1: 3593, 1: 1188}
    test:
      path: libsvm/a4a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a4a.t
      rows: 27780
      classes: {-1: 21127, 1: 6653}

  a6a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a6a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a6a
      rows: 11220
      classes: {-1: 8528, 1: 2692}
    test:
      path: libsvm/a6a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a6a.t
      rows: 21341
      classes: {-1: 16192, 1: 5149}

  a7a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a7a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a7a
      rows: 16100
      classes: {-1: 12182, 1: 3918}
    test:
      path: libsvm/a7a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a7a.t
      rows: 16461
      classes: {-1: 12538, 1: 3923}

  a9a:
    credit: UCI Adult, prepared by J. Platt 1998; LIBSVM Data
    features: 123
    layout: {format: libsvm}
    train:
      path: libsvm/a9a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a9a
      rows: 32561
      classes: {-1: 24720, 1: 7841}
      sha256: f5d5ffd8d865ff41328e7ee043e4b020816914ff6843ff15b98905ddbedce906
    test:
      path: libsvm/a9a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/a9a.t
      rows: 16281
      classes: {-1: 12435, 1: 3846}
      sha256: 1f448a153f0320399a7e40836eb207655b0bde0f21fc941cc472193daa9f5de9

  australian-libsvm:
    credit: UCI Statlog Australian; LIBSVM Data
    features: 14
    layout: {format: libsvm}
    train:
      path: libsvm/australian
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/australian
      rows: 690
      classes: {-1: 383, 1: 307}

  breast-cancer:
    credit: UCI Breast Cancer Wisconsin Original, W. Wolberg; LIBSVM Data
    features: 10
    layout: {format: libsvm}
    train:
      path: libsvm/breast-cancer
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/breast-cancer
      rows: 683
      classes: {2: 444, 4: 239}
    notes: ['Feature 1 is the sample id, which the LIBSVM file includes.']

  cod-rna:
    credit: A. Uzilov, J. Keegan, D. Mathews 2006; LIBSVM Data
    features: 8
    layout: {format: libsvm}
    train:
      path: libsvm/cod-rna
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/cod-rna
      rows: 59535
      classes: {-1: 39690, 1: 19845}
      sha256: 65b7cc0689fc29bba5db8b50fab0b6446d985f4bf8f6f5dd474f7df8b2f1ab6c
    test:
      path: libsvm/cod-rna.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/cod-rna.t
      rows: 271617

  colon-cancer:
    credit: U. Alon et al. 1999; LIBSVM Data
    features: 2000
    layout: {format: libsvm}
    train:
      path: libsvm/colon-cancer
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/colon-cancer.bz2
      rows: 62
      classes: {-1: 40, 1: 22}
      sha256: 647eb57da9d5df273c8728a19033d80cf09bca70f4d35d1a2de5a281036bf35b

  diabetes:
    credit: Pima Indians diabetes, NIDDK; LIBSVM Data
    features: 8
    layout: {format: libsvm}
    train:
      path: libsvm/diabetes
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/diabetes
      rows: 768
      classes: {-1: 268, 1: 500}

  duke:
    credit: M. West et al. 2001; LIBSVM Data
    features: 7129
    layout: {format: libsvm}
    train:
      path: libsvm/duke
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/duke.bz2
      rows: 44
      classes: {-1: 21, 1: 23}
      sha256: bf4e619c4b6b4b934164dfd860f323dddd777e75ada05f162b5c4d537e76b7b2

  fourclass:
    credit: T. K. Ho, E. Kleinberg 1996; LIBSVM Data
    features: 2
    layout: {format: libsvm}
    train:
      path: libsvm/fourclass
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/fourclass
      rows: 862
      classes: {-1: 555, 1: 307}

  gisette:
    credit: I. Guyon, NIPS 2003 challenge; LIBSVM Data
    features: 5000
    layout: {format: libsvm}
    train:
      path: libsvm/gisette_scale
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/gisette_scale.bz2
      rows: 6000
    test:
      path: libsvm/gisette_scale.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/gisette_scale.t.bz2
      rows: 1000

  heart:
    credit: UCI Statlog Heart; LIBSVM Data
    features: 13
    layout: {format: libsvm}
    train:
      path: libsvm/heart
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/heart
      rows: 270
      classes: {-1: 150, 1: 120}

  heart_scale:
    credit: UCI Statlog Heart; LIBSVM Data
    features: 13
    layout: {format: libsvm}
    train:
      path: libsvm/heart_scale
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/heart_scale
      rows: 270
      classes: {-1: 150, 1: 120}
      sha256: 5defa0a4c4c5bdaf3f55ae3828310252e8565c13ee37ce279e0b86d82e7f4ce9

  ijcnn1:
    credit: D. Prokhorov, IJCNN 2001 competition; LIBSVM Data
    features: 22
    layout: {format: libsvm}
    train:
      path: libsvm/ijcnn1
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/ijcnn1.bz2
      rows: 49990
      classes: {-1: 45137, 1: 4853}
      sha256: 16506cad788cf7c9607454150ed1994788204bac2ff4c9cb3b320036b6950d3f
    test:
      path: libsvm/ijcnn1.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/ijcnn1.t.bz2
      rows: 91701

  ionosphere:
    credit: UCI Ionosphere; LIBSVM Data
    features: 34
    layout: {format: libsvm}
    train:
      path: libsvm/ionosphere_scale
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/ionosphere_scale
      rows: 351
      classes: {-1: 126, 1: 225}

  leu:
    credit: T. Golub et al. 1999; LIBSVM Data
    features: 7129
    layout: {format: libsvm}
    train:
      path: libsvm/leu
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/leu.bz2
      rows: 38
      classes: {-1: 11, 1: 27}
      sha256: 95d1d089712937c6661d3beb218bcb02be5b0f7c17c13cbdbb19787b1fce87f8
    test:
      path: libsvm/leu.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/leu.t.bz2
      rows: 34
      classes: {-1: 14, 1: 20}

  liver-disorders:
    credit: UCI Liver Disorders; LIBSVM Data
    features: 5
    layout: {format: libsvm}
    train:
      path: libsvm/liver-disorders
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/liver-disorders
      rows: 145
      classes: {0: 90, 1: 55}
    test:
      path: libsvm/liver-disorders.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/liver-disorders.t
      rows: 200
      classes: {0: 100, 1: 100}

  madelon:
    credit: I. Guyon, NIPS 2003 challenge (UCI id 171); LIBSVM Data
    features: 500
    layout: {format: libsvm}
    train:
      path: libsvm/madelon
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/madelon
      rows: 2000
      classes: {-1: 1000, 1: 1000}
    test:
      path: libsvm/madelon.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/madelon.t
      rows: 600
      classes: {-1: 300, 1: 300}

  mushrooms:
    credit: UCI Mushroom; LIBSVM Data
    features: 112
    layout: {format: libsvm}
    train:
      path: libsvm/mushrooms
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/mushrooms
      rows: 8124
      classes: {1: 3916, 2: 4208}
      sha256: f39a4eb628dc61a7d43760815b061c9e497aa728ce1ad8bde57a09ef6043b538

  phishing:
    credit: UCI Phishing Websites; LIBSVM Data
    features: 68
    layout: {format: libsvm}
    train:
      path: libsvm/phishing
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/phishing
      rows: 11055
      classes: {0: 4898, 1: 6157}

  splice:
    credit: DELVE / UCI splice junctions; LIBSVM Data
    features: 60
    layout: {format: libsvm}
    train:
      path: libsvm/splice
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/splice
      rows: 1000
      classes: {-1: 483, 1: 517}
    test:
      path: libsvm/splice.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/splice.t
      rows: 2175
      classes: {-1: 1044, 1: 1131}

  svmguide1:
    credit: C.-W. Hsu, C.-C. Chang, C.-J. Lin, practical guide; LIBSVM Data
    features: 4
    layout: {format: libsvm}
    train:
      path: libsvm/svmguide1
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/svmguide1
      rows: 3089
      classes: {0: 1089, 1: 2000}
    test:
      path: libsvm/svmguide1.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/svmguide1.t
      rows: 4000
      classes: {0: 2000, 1: 2000}

  svmguide3:
    credit: C.-W. Hsu, C.-C. Chang, C.-J. Lin, practical guide; LIBSVM Data
    features: 21
    layout: {format: libsvm}
    train:
      path: libsvm/svmguide3
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/svmguide3
      rows: 1243
      classes: {-1: 947, 1: 296}
    test:
      path: libsvm/svmguide3.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/svmguide3.t
      rows: 41
      classes: {1: 41}

  w1a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w1a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w1a
      rows: 2477
      classes: {-1: 2405, 1: 72}
    test:
      path: libsvm/w1a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w1a.t
      rows: 47272
      classes: {-1: 45865, 1: 1407}

  w2a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w2a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w2a
      rows: 3470
      classes: {-1: 3363, 1: 107}
    test:
      path: libsvm/w2a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w2a.t
      rows: 46279
      classes: {-1: 44907, 1: 1372}

  w3a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w3a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w3a
      rows: 4912
      classes: {-1: 4769, 1: 143}
    test:
      path: libsvm/w3a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w3a.t
      rows: 44837
      classes: {-1: 43501, 1: 1336}

  w4a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w4a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w4a
      rows: 7366
      classes: {-1: 7150, 1: 216}
    test:
      path: libsvm/w4a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w4a.t
      rows: 42383
      classes: {-1: 41120, 1: 1263}

  w5a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w5a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w5a
      rows: 9888
    test:
      path: libsvm/w5a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w5a.t
      rows: 39861

  w6a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w6a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w6a
      rows: 17188
      classes: {-1: 16663, 1: 525}
    test:
      path: libsvm/w6a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w6a.t
      rows: 32561
      classes: {-1: 31607, 1: 954}

  w7a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w7a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w7a
      rows: 24692
      classes: {-1: 23952, 1: 740}
    test:
      path: libsvm/w7a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w7a.t
      rows: 25057
      classes: {-1: 24318, 1: 739}

  w8a:
    credit: J. Platt 1998; LIBSVM Data
    features: 300
    layout: {format: libsvm}
    train:
      path: libsvm/w8a
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w8a
      rows: 49749
      classes: {-1: 48270, 1: 1479}
      sha256: 6a9fa8fd5f524303240a5db07d4b3d4a51e8b7b4b20a914105d8e3e8c81640f2
    test:
      path: libsvm/w8a.t
      url: https://www.csie.ntu.edu.tw/~cjlin/libsvmtools/datasets/binary/w8a.t
      rows: 14951
      classes: {-1: 14497, 1: 454}
      sha256: 618929ecb01bebb841daec4cae4aa07b97832d29b08652452775598929547fde
