//! A student's file: answers, each after a line `# NAME`.

pub struct Section<'a> {
    /// As it is written.
    pub name: &'a str,
    /// The number of the line that has the name.
    pub line: u32,
    /// The lines after that.
    pub text: String,
}

/// What tells two names apart. `Exercise 1a:` and `1A` are one.
pub fn label(name: &str) -> String {
    let name = name.trim_matches(|c: char| !c.is_alphanumeric()).to_lowercase();
    let mut words: Vec<_> = name.split_whitespace().collect();
    if let ["exercise" | "question" | "problem", _, ..] = words[..] {
        words.remove(0);
    }
    words.join(" ")
}

/// What comes before the first name, such as the student's own, is left out.
pub fn sections(text: &str) -> Vec<Section<'_>> {
    let mut sections = Vec::<Section>::new();
    for (number, line) in (1..).zip(text.split(['\n', '\r'])) {
        let start = line.trim_start();
        if start.starts_with('#') {
            let name = start.trim_start_matches('#').trim();
            sections.push(Section { name, line: number, text: String::new() });
        } else if let Some(Section { text, .. }) = sections.last_mut() {
            // With such headings, a file is often Markdown.
            text.push_str(if start.starts_with("```") { "" } else { line });
            text.push('\n');
        }
    }
    sections
}
