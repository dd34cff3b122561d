/** Sentences with two readings, and a model-labelled way to say each. */
export const pairs = [
  {
    name: "Who has the telescope?",
    meanings: ["I used the telescope to see him.", "The man had the telescope."],
    parses: [
      "(S (NP I) (VP saw (NP the man) (PP with (NP the telescope))))",
      "(S (NP I) (VP saw (NP (NP the man) (PP with (NP the telescope)))))",
    ],
    breaks: [
      [1, 1, 1, 4, 1, 1, 6],
      [1, 3, 1, 1, 1, 1, 6],
    ],
  },
  {
    name: "What happens daily?",
    meanings: ["You practise every day.", "You improve every day."],
    parses: [
      "(S (SBAR When (S (NP you) (VP practise (ADVP daily)))) (NP you) (VP improve))",
      "(S (SBAR When (S (NP you) (VP practise))) (ADVP daily) (NP you) (VP improve))",
    ],
    breaks: [
      [1, 1, 1, 4, 1, 6],
      [1, 1, 4, 1, 1, 6],
    ],
  },
  {
    name: "What did she look at?",
    meanings: ["She inspected the fence.", "She looked at what lay beyond the fence."],
    parses: [
      "(S (NP She) (VP looked (PRT over) (NP the fence)))",
      "(S (NP She) (VP looked (PP over (NP the fence))))",
    ],
    breaks: [
      [1, 1, 3, 1, 6],
      [1, 3, 1, 1, 6],
    ],
  },
  {
    name: "Who is for dinner?",
    meanings: ["Grandma is called to the table.", "Grandma is the meal."],
    parses: ["Let's eat, Grandma.", "Let's eat Grandma."],
    breaks: [
      [1, 4, 6],
      [1, 1, 6],
    ],
  },
];
