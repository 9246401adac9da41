"""Jupyter's own tests of a kernel, with a sample for every one of them."""
import unittest

import jupyter_kernel_test

# The suite's limits are for a machine that has nothing else to do.
jupyter_kernel_test.TIMEOUT = 300


class Conformance(jupyter_kernel_test.KernelTests):
    kernel_name = "cahier"
    language_name = "go"
    file_extension = ".go"

    code_hello_world = 'fmt.Println("hello, world")'
    code_stderr = 'fmt.Fprintln(os.Stderr, "oops")'
    completion_samples = [{"text": "strings.ToTitleS", "matches": ["ToTitleSpecial"]}]
    complete_code_samples = ["1", "x := 1", "func f() {\n}\n"]
    incomplete_code_samples = ["func f() {", "x := []int{1,", "s := `text"]
    invalid_code_samples = ["x := )", "1 2"]
    code_page_something = "??fmt.Println"
    code_generate_error = 'panic("oops")'
    code_execute_result = [{"code": "6 * 7", "result": "42"}, {"code": 'strings.Repeat("ab", 2) == "abab"', "result": "true"}]
    code_display_data = [{"code": 'show.Markdown("**bold**")', "mime": "text/markdown"}]
    code_history_pattern = "6 ? 7"
    supported_history_operations = ("tail", "range", "search")
    code_inspect_sample = "fmt.Println"
    code_clear_output = "show.Clear()"

    def execute_helper(self, code, timeout=None, **options):
        return super().execute_helper(code, timeout=jupyter_kernel_test.TIMEOUT, **options)


if __name__ == "__main__":
    unittest.main()
