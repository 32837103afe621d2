//! Configurations, resources and tasks, in the standard's form and in CODESYS's.

use super::expression::Expressions;
use super::prelude::*;
use super::types::Types;
use super::unit::using;
use super::variables::location;

enum Member {
    Usings(Vec<Path>),
    Globals(Section),
    Task(Task, Vec<ProgramInstance>),
    Program(ProgramInstance),
    Resource(Resource, Vec<InstanceSetting>),
    Settings(Vec<InstanceSetting>),
    Skipped,
}

/// `VAR_CONFIG ... END_VAR`.
pub fn settings<'a>(types: &Types<'a>) -> Rule<'a, Vec<InstanceSetting>> {
    // CODESYS starts the path of a global with a dot.
    let target = token(Kind::Dot).or_not().ignore_then(path("a variable's path"));
    let setting = attempt(|reader| reader.find_declaration(Kind::EndVar).then_some(()))
        .ignore_then(group((
            target,
            location().then_ignore(expect(Kind::Colon)),
            types.ty.clone(),
            types.initial.clone(),
            terminator(),
        )))
        .node(|(path, location, ty, initial, is_whole), span| {
            Some(InstanceSetting { path: path.filter(|_| is_whole)?, location, ty, initial, span })
        });
    token(Kind::VarConfig)
        .then(setting.many())
        .then_step(|(opener, settings), reader| {
            reader.skip_semicolons();
            reader.close(opener, Kind::EndVar);
            settings.into_iter().flatten().collect()
        })
        .boxed()
}

/// A configuration, or a CODESYS resource outside one, followed by the `VAR_CONFIG` entries in it.
pub fn configuration<'a>(
    expressions: &Expressions<'a>,
    types: &Types<'a>,
    section: &Rule<'a, Section>,
) -> Rule<'a, Vec<Item>> {
    let member = choice((
        when(|reader| reader.peek().opens_section()).ignore_then(section.clone()).map(Member::Globals),
        settings(types).map(Member::Settings),
        task(expressions),
        program(expressions),
        step(|reader| {
            reader.skip_configuration_member();
            Member::Skipped
        }),
    ))
    .boxed();
    let at_member = || when(|reader| !reader.at_resource_end());
    let resource = attempt(Reader::open_resource)
        .then(at_member().ignore_then(member.clone()).many())
        .then_step(|((opener, name), members), reader| {
            reader.close(opener, Kind::EndResource);
            (name, members)
        })
        .node(|(name, members), span| {
            let (mut resource, mut settings) = (empty_resource(name, span), Vec::new());
            members.into_iter().for_each(|member| add(member, &mut resource, &mut settings));
            Member::Resource(resource, settings)
        })
        .boxed();
    let members = choice((resource.clone(), using().map(Member::Usings), at_member().ignore_then(member))).many();
    let standard = group((token(Kind::Configuration), step(Reader::name_or_recover), members)).then_step(
        |(opener, name, members), reader| {
            reader.close(opener, Kind::EndConfiguration);
            (name, members)
        },
    );
    with_damage(standard.or(resource.map(|resource| (None, vec![resource]))))
        .build(|((name, members), damaged), tokens, reader| {
            reader.file_damaged |= damaged;
            assemble(name, members, damaged, reader.span(tokens))
        })
        .boxed()
}

fn empty_resource(name: Option<Name>, span: Span) -> Resource {
    Resource { name, globals: Vec::new(), tasks: Vec::new(), programs: Vec::new(), span }
}

fn add(member: Member, resource: &mut Resource, settings: &mut Vec<InstanceSetting>) {
    match member {
        Member::Globals(section) => resource.globals.push(section),
        Member::Task(task, calls) => {
            resource.tasks.push(task);
            resource.programs.extend(calls);
        }
        Member::Program(program) => resource.programs.push(program),
        Member::Settings(more) => settings.extend(more),
        Member::Usings(_) | Member::Resource(..) | Member::Skipped => {}
    }
}

fn assemble(name: Option<Name>, members: Vec<Member>, damaged: bool, span: Span) -> Vec<Item> {
    let (mut usings, mut resources, mut settings) = (Vec::new(), Vec::new(), Vec::new());
    let mut direct = empty_resource(None, span);
    for member in members {
        match member {
            Member::Usings(paths) => usings.extend(paths),
            Member::Resource(resource, more) => {
                resources.push(resource);
                settings.extend(more);
            }
            member => add(member, &mut direct, &mut settings),
        }
    }
    let globals = std::mem::take(&mut direct.globals);
    if !direct.tasks.is_empty() || !direct.programs.is_empty() {
        resources.insert(0, direct);
    }
    // CODESYS exports its task configuration even when it is empty, and then runs PLC_PRG.
    let is_blank =
        |resource: &Resource| resource.tasks.is_empty() && resource.programs.is_empty() && resource.globals.is_empty();
    let is_void = name.is_none() && globals.is_empty() && resources.iter().all(is_blank);
    let configuration =
        (!is_void).then_some(Item::Configuration(Configuration { name, usings, globals, resources, damaged, span }));
    configuration.into_iter().chain(settings.into_iter().map(Item::InstanceSetting)).collect()
}

fn task<'a>(expressions: &Expressions<'a>) -> Rule<'a, Member> {
    let arguments = expressions.arguments.clone().or_not().map(Option::unwrap_or_default);
    let at_call = when(|reader| {
        reader.peek().is_name()
            && !reader.is_keyword()
            && matches!(reader.ahead(1), Kind::Open | Kind::Semicolon | Kind::Dot)
    });
    let call = at_call
        .ignore_then(group((step(Reader::bump_path), arguments.clone(), step(Reader::terminate_member))))
        .node(|(ty, connections, is_whole), span| {
            let retention = Retention::Unspecified;
            is_whole.then_some(ProgramInstance { name: None, task: None, ty, retention, connections, span })
        });
    let head = group((keyword(Kind::Task), step(Reader::bump_name), arguments, step(Reader::terminate_member))).build(
        |(opener, name, arguments, is_whole), tokens, reader| {
            let mut task = Task { name, interval: None, single: None, priority: None, span: reader.span(tokens) };
            arguments.into_iter().filter(|_| is_whole).for_each(|argument| set_property(&mut task, argument, reader));
            (opener, task)
        },
    );
    head.then(call.many())
        .then_step(|((opener, task), calls), reader| {
            if !calls.is_empty() || reader.peek() == Kind::EndTask {
                reader.close(opener, Kind::EndTask);
            }
            let calls = calls
                .into_iter()
                .flatten()
                .map(|call| ProgramInstance { task: Some(task.name.clone()), ..call })
                .collect();
            Member::Task(task, calls)
        })
        .boxed()
}

fn set_property(task: &mut Task, argument: Argument, reader: &mut Reader) {
    let mut complain = |title: String| {
        let complaint = Diagnostic::new(codes::UNEXPECTED, argument.span, title);
        reader.remark(complaint.help("a task takes `INTERVAL := T#10ms`, `SINGLE := trigger` and `PRIORITY := 1`"));
    };
    let ArgumentKind::Input { pin, value } = argument.kind else {
        return complain("expected a property of the task".into());
    };
    let property = match () {
        () if pin.is("INTERVAL") => &mut task.interval,
        () if pin.is("SINGLE") => &mut task.single,
        () if pin.is("PRIORITY") => &mut task.priority,
        () => return complain(format!("a task has no property `{pin}`")),
    };
    if std::mem::replace(property, value).is_some() {
        complain(format!("`{pin}` is given twice"));
    }
}

/// `PROGRAM name WITH task : Type (connections);`.
fn program<'a>(expressions: &Expressions<'a>) -> Rule<'a, Member> {
    let retention = attempt(|reader| {
        let retention = match reader.peek() {
            Kind::Retain => Retention::Retain,
            Kind::NonRetain => Retention::NonRetain,
            _ => return None,
        };
        (reader.is_keyword() && reader.ahead(1) != Kind::With).then(|| reader.bump()).map(|_| retention)
    });
    let task = token(Kind::With).ignore_then(name("a task")).or_not().map(Option::flatten);
    let block_task = step(|reader| {
        let is_with = |reader: &Reader| reader.peek() == Kind::With && reader.previous().is_name();
        if reader.peek() == Kind::Open
            && let Some(with) = reader.find(is_with, |reader| reader.peek() == Kind::Semicolon)
        {
            let complaint = Diagnostic::new(
                codes::NOT_SUPPORTED,
                reader.span_of(with),
                "a task of its own for a block is not supported",
            );
            reader.fail(complaint.help("call the block from a program of that task"));
        }
    });
    let ty = expect(Kind::Colon).ignore_then(path("a program")).then_ignore(block_task);
    let connections = expressions.arguments.clone().or_not().map(Option::unwrap_or_default);
    token(Kind::Program)
        .ignore_then(group((retention.or_not(), name("a name"), task, ty, connections, step(Reader::terminate_member))))
        .node(|(retention, name, task, ty, connections, is_whole), span| match ty.filter(|_| is_whole) {
            Some(ty) => Member::Program(ProgramInstance {
                name,
                task,
                ty,
                retention: retention.unwrap_or_default(),
                connections,
                span,
            }),
            None => Member::Skipped,
        })
        .boxed()
}

impl Reader<'_> {
    fn terminate_member(&mut self) -> bool {
        let is_whole = self.terminate();
        self.losses += u32::from(!is_whole);
        is_whole
    }

    /// A name that ends a heading.
    fn name_or_recover(&mut self) -> Option<Name> {
        let name = self.expect_name("a name");
        self.lost = false;
        name
    }

    /// `RESOURCE name ON processor`, or `RESOURCE` alone.
    fn open_resource(&mut self) -> Option<(usize, Option<Name>)> {
        let opener = (self.peek() == Kind::Resource).then(|| self.bump())?;
        self.unpaired = false;
        let is_named =
            self.peek().is_name() && (self.ahead(1) == Kind::On || self.peek() == Kind::Name && !self.starts_line(0));
        let name = is_named.then(|| self.bump_name());
        if self.eat(Kind::On) {
            self.name_or_recover();
        }
        Some((opener, name))
    }

    fn at_resource_end(&self) -> bool {
        match self.peek() {
            Kind::EndResource | Kind::EndConfiguration => true,
            Kind::Program => self.ahead(2).opens_section(),
            _ => self.at_item(),
        }
    }

    fn skip_configuration_member(&mut self) {
        match self.peek() {
            Kind::Semicolon => _ = self.bump(),
            Kind::VarAccess => self.skip_access_paths(),
            _ => {
                self.expected_start("`TASK`, `PROGRAM`, `RESOURCE` or `VAR_GLOBAL`", None);
                self.bump();
                self.skip_until(|reader| {
                    reader.at_resource_end()
                        || reader.peek().opens_section()
                        || matches!(reader.peek(), Kind::Task | Kind::Program)
                });
                (self.lost, self.doubtful, self.unpaired) = (false, false, true);
                self.losses += 1;
            }
        }
    }

    /// `VAR_ACCESS` names variables for a communication service.
    pub fn skip_access_paths(&mut self) {
        let warning = Diagnostic::new(codes::NO_EFFECT, self.here(), "`VAR_ACCESS` has no effect");
        self.remark(warning.help("every variable can be watched and set by its own name"));
        let opener = self.bump();
        self.skip_until(Self::at_structure);
        self.close(opener, Kind::EndVar);
    }
}
