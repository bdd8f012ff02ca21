(* Fails the build unless every theorem of this session is proved outright: none depends on an
   oracle, and no theory holds a command that skips a proof or asserts an axiom. *)

fun audit thy =
  let
    val session = Long_Name.qualifier (Context.theory_long_name thy);
    fun ours t = Long_Name.qualifier (Context.theory_long_name t) = session;
    val theories = filter ours (Theory.nodes_of thy);
    val forbidden = ["sorry", "oops", "axiomatization", "oracle", "\<proof>"];

    fun check_text t =
      let
        val name = Long_Name.base_name (Context.theory_long_name t);
        val text = File.read (Resources.master_directory t + Path.basic (name ^ ".thy"));
        fun check token =
          if Token.is_command token andalso member (op =) forbidden (Token.content_of token)
          then error ("Theory " ^ name ^ " holds " ^ quote (Token.content_of token))
          else ();
      in List.app check (Token.explode (Thy_Header.get_keywords t) Position.none text) end;

    (* HOL asserts the equations of each datatype's Quickcheck generators without proof. They are
       passed over, but a theorem that used one would inherit its oracle and be caught. *)
    fun generator name =
      exists (fn part => String.isSubstring part name)
        [".full_exhaustive_", ".random_", ".narrowing_"];
    val theorems =
      Facts.dest_static true (map Global_Theory.facts_of [\<^theory>\<open>Complex_Main\<close>])
        (Global_Theory.facts_of thy)
      |> filter_out (generator o fst)
      |> maps (fn (name, thms) => map (pair name o Thm.transfer thy) thms);
    fun uses_oracle thms = not (null (Thm_Deps.all_oracles (map snd thms)));
  in
    List.app check_text theories;
    if uses_oracle theorems
    then error ("An oracle is behind " ^ fst (the (find_first (uses_oracle o single) theorems)))
    else writeln ("Audited " ^ string_of_int (length theorems) ^ " theorems in " ^
      string_of_int (length theories) ^ " theories")
  end;
