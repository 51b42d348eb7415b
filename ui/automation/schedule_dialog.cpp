#include "ui/automation/schedule_dialog.h"

#include "core/room/edits.h"
#include "ui/automation/entry_form.h"
#include "ui/automation/holidays_dialog.h"
#include "ui/automation/week_view.h"
#include "ui/controller/mend_bar.h"
#include "ui/setup/background_service.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/plain_text.h"

#include <QCheckBox>
#include <QScrollBar>
#include <QTimer>
#include <QTreeWidget>

namespace rackpanel::ui {

namespace {

enum ScheduleColumn { AtColumn, RecallColumn, DaysColumn, NextColumn, LastColumn };

QString nowText(const ScheduleState &state)
{
    return ScheduleDialog::tr("It is now %1 (%2).").arg(momentText(state.now()), state.zone);
}

} // namespace

ScheduleDialog::ScheduleDialog(WindowController &controller, QWidget *parent)
    : EditDialog(tr("Schedule"), controller, parent),
      m_week(new WeekView),
      m_table(createTable(
          tr("Entries"), {tr("At"), tr("Recalls"), tr("Days"), tr("Next run"), tr("Last result")})),
      m_mend(new MendBar(controller)),
      m_paused(new QCheckBox(tr("&Pause the whole schedule"))),
      m_now(new PlainLabel({}, &Theme::muted, PlainLabel::Overflow::Elide))
{
    m_table->setObjectName("entries");
    m_now->setObjectName("now");
    m_now->setAlignment(Qt::AlignRight | Qt::AlignVCenter);
    auto *warning = new PlainLabel({}, &Theme::staged);
    warning->setObjectName("unattended");
    auto *heading = new QHBoxLayout;
    heading->addWidget(m_paused);
    heading->addWidget(m_now, 1);
    body().addLayout(heading);
    body().addWidget(m_week, 2);
    body().addWidget(m_table, 1);
    body().addWidget(m_mend);
    body().addWidget(warning);
    if (runsInBackground(controller))
        warning->hide();
    else
        warning->showText(tr("Nothing is set up to run in the background, so the schedule is kept "
                             "only while a window or rackctl serve holds the rack. See Rack > "
                             "Keep Running in the Background."));
    const auto editCurrent = [this] {
        if (current())
            editEntry(current());
    };
    addButton(tr("&Add…"), [this] { editEntry({}); });
    addButton(tr("&Edit…"), editCurrent);
    addButton(tr("&Remove"), [this] { removeEntry(); });
    addButton(tr("&Holidays…"), [this] { (new HolidaysDialog(this->controller(), this))->open(); });
    buttons().addButton(QDialogButtonBox::Close);
    connect(m_table, &QTreeWidget::doubleClicked, this, editCurrent);
    connect(m_paused, &QCheckBox::clicked, this, [this](bool on) {
        this->controller().seat().request(requests::Pause{on}, this, [this](const Result<> &saved) {
            check(saved);
            showEntries();
        });
    });
    connect(&controller.seat(), &Seat::configChanged, this, &ScheduleDialog::showEntries);
    connect(&controller.seat(), &Seat::scheduleChanged, this, &ScheduleDialog::showEntries);
    connect(&controller.seat().presets(), &PresetCache::changed, this,
            &ScheduleDialog::showEntries);
    connect(m_table, &QTreeWidget::currentItemChanged, this, [this](QTreeWidgetItem *item) {
        m_week->setCurrentEntry(m_table->indexOfTopLevelItem(item));
        showDoubts();
    });
    connect(m_week, &WeekView::entryClicked, this,
            [this](int entry) { m_table->setCurrentItem(m_table->topLevelItem(entry)); });
    auto *ticker = new QTimer(this);
    ticker->callOnTimeout(this, &ScheduleDialog::showWeek);
    ticker->start(5s);
    showEntries();
    m_table->setFocus();
    resize(900, 620);
    setManualPage("schedule.md");
}

void ScheduleDialog::showEntries()
{
    const int row = m_table->currentIndex().row();
    const int scrolled = m_table->verticalScrollBar()->value();
    const ScheduleState &state = controller().seat().schedule();
    const QList<ScheduleEntry> &entries = controller().config().schedule;
    const bool isSameList = m_table->topLevelItemCount() == entries.size();
    m_table->clear();
    m_faults.clear();
    for (qsizetype index = 0; index < entries.size(); ++index) {
        const ScheduleEntry &entry = entries[index];
        const auto [next, last, skipped] = state.entries.value(index);
        const Result<Request> request =
            controller().preflight(controller().seat().presets().index().findForRack(entry.recall));
        const QString fault = !entry.unclear.isEmpty() ? tr("Does not run. %1").arg(entry.unclear)
                              : next && !request ? tr("Will fail. %1").arg(request.error().text)
                                                 : QString();
        const QString outlook = !entry.enabled     ? tr("None: the entry is disabled")
                                : !fault.isEmpty() ? fault
                                : !next            ? tr("None: its days are over")
                                : state.paused     ? tr("None while paused")
                                                   : momentText(*next);
        const QStringList days =
            QStringList{entry.date.isValid() ? longDateText(entry.date) : weekdaysText(entry.days)}
            + entry.conditions();
        const bool hasDays = !concern(entry.doubts, "days") && !concern(entry.doubts, "date");
        const QStringList cells{concern(entry.doubts, "at") ? "?" : localTimeText(entry.at),
                                entry.recall, hasDays ? days.join(", ") : "?", outlook, last};
        auto *item = new QTreeWidgetItem(m_table);
        for (int column = AtColumn; column <= LastColumn; ++column) {
            item->setText(column, printable(cells[column]));
            item->setToolTip(column, toolTipText(cells[column]));
            if (!entry.enabled)
                item->setForeground(column, Theme(palette()).muted);
        }
        if (entry.enabled && !fault.isEmpty())
            item->setForeground(NextColumn, Theme(palette()).failed);
        m_faults << fault;
    }
    if (isSameList)
        m_table->setCurrentItem(m_table->topLevelItem(row));
    m_table->doItemsLayout();
    m_table->verticalScrollBar()->setValue(scrolled);
    m_paused->setChecked(state.paused);
    showWeek();
    showDoubts();
}

void ScheduleDialog::showDoubts()
{
    const QList<ScheduleEntry> &entries = controller().config().schedule;
    ScheduleEntry shown = entries.value(m_table->currentIndex().row());
    for (const ScheduleEntry &entry : entries) {
        if (shown.doubts.isEmpty())
            shown = entry;
    }
    m_mend->setDoubts(shown.doubts, consequenceFor(shown));
}

void ScheduleDialog::showWeek()
{
    const ScheduleState &state = controller().seat().schedule();
    m_week->setSchedule(controller().config(), state, m_faults);
    m_now->setText(nowText(state));
}

std::optional<ScheduleEntry> ScheduleDialog::current() const
{
    const int row = m_table->currentIndex().row();
    return row < 0 ? std::nullopt : std::optional(controller().config().schedule.at(row));
}

void ScheduleDialog::editEntry(const std::optional<ScheduleEntry> &old)
{
    auto *dialog = new EditDialog(old ? tr("Edit Entry") : tr("Add Entry"), controller(), this);
    auto *form = new EntryForm(controller(), old.value_or(ScheduleEntry{.at = {8, 0}}));
    dialog->body().addLayout(form);
    dialog->addHint(nowText(controller().seat().schedule()));
    dialog->resize(640, 0);
    dialog->setEdit(tr("Save"), [form, old]() -> Result<RoomEdit> {
        const Result<ScheduleEntry> entry = form->entered();
        return entry ? Result<RoomEdit>(replaceEntry(old, *entry)) : entry.error();
    });
    dialog->open();
}

void ScheduleDialog::removeEntry()
{
    const std::optional<ScheduleEntry> old = current();
    if (!check(old ? Result<>() : Error{tr("Select an entry first.")}))
        return;
    const auto offerBack = [&controller = controller(), old](const Saved &saved) {
        emit controller.noticed(
            {.level = Notice::Level::Info,
             .lines = {summaryOf(saved.plan.lines)},
             .verb = tr("Restore"),
             .act = [&controller, old] { saveEdit(controller, nullptr, replaceEntry({}, old)); }});
    };
    save(replaceEntry(old, {}), offerBack);
}

} // namespace rackpanel::ui
