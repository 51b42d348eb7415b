#include "ui/automation/holidays_dialog.h"

#include "ui/controller/window_controller.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QFormLayout>
#include <QTreeWidget>

namespace rackpanel::ui {

HolidaysDialog::HolidaysDialog(WindowController &controller, QWidget *parent)
    : Dialog(tr("Holidays"), parent),
      m_controller(controller),
      m_table(
          createTable(tr("Holidays"), {tr("First day"), tr("Last day"), tr("Length"), tr("Name")}))
{
    body().addWidget(new PlainLabel(
        tr("Each entry of the schedule says whether it runs on these days."), &Theme::muted));
    body().addWidget(m_table, 1);
    const auto editCurrent = [this] {
        if (current())
            editHoliday(current());
    };
    addButton(tr("&Add…"), [this] { editHoliday({}); });
    addButton(tr("&Edit…"), editCurrent);
    addButton(tr("&Remove"), [this] {
        check(current() ? replace(current(), {}) : Error{tr("Select a holiday first.")});
    });
    buttons().addButton(QDialogButtonBox::Close);
    connect(m_table, &QTreeWidget::doubleClicked, this, editCurrent);
    connect(&controller.seat(), &Seat::configChanged, this, &HolidaysDialog::showHolidays);
    showHolidays();
    resize(640, 340);
    setManualPage("schedule.md#terms-and-holidays");
}

void HolidaysDialog::showHolidays()
{
    m_table->clear();
    for (const Holiday &holiday : m_controller.config().holidays) {
        auto *item =
            new QTreeWidgetItem(m_table, {longDateText(holiday.from), longDateText(holiday.until),
                                          holiday.lengthText(), printable(holiday.name)});
        if (const QString caution = holiday.caution(); !caution.isEmpty()) {
            item->setText(2, tr("%1: is a year mistyped?").arg(holiday.lengthText()));
            item->setForeground(2, Theme(palette()).staged);
        }
        if (holiday.doubts.isEmpty())
            continue;
        item->setText(0, printable(firstText(holiday.doubts)));
        item->setToolTip(0, toolTipText(firstText(holiday.doubts)));
        item->setForeground(0, Theme(palette()).failed);
        item->setFirstColumnSpanned(true);
    }
}

std::optional<Holiday> HolidaysDialog::current() const
{
    const int row = m_table->currentIndex().row();
    return row < 0 ? std::nullopt : std::optional(m_controller.config().holidays.at(row));
}

void HolidaysDialog::editHoliday(const std::optional<Holiday> &old)
{
    const Holiday shown = old.value_or(Holiday());
    auto *dialog = new Dialog(old ? tr("Edit Holiday") : tr("Add Holiday"), this);
    auto *from = new DateField("from", shown.from);
    auto *until = new DateField("until", shown.until == shown.from ? QDate() : shown.until,
                                tr("Only that day"));
    auto *name = new QLineEdit(shown.name);
    name->setObjectName("name");
    name->setPlaceholderText(tr("For example: Winter break"));
    auto *form = new QFormLayout;
    form->addRow(tr("&First day"), from);
    form->addRow(tr("&Last day"), until);
    form->addRow(tr("&Name"), name);
    dialog->body().addLayout(form);
    dialog->setWork(tr("Save"), [this, old, shown, from, until, name]() -> Result<> {
        const Result<QDate> first = from->date();
        const Result<QDate> last = until->text().isEmpty() ? first : until->date();
        if (!first || !last)
            return (first ? last : first).error();
        if (*last < *first)
            return Error{tr("The last day is before the first.")};
        Json origin = shown.origin;
        origin.moveToNote(
            [&shown](const Json &member) { return concern(shown.doubts, member.key); });
        return replace(old, Holiday{*first, *last, name->text().trimmed(), {}, origin});
    });
    from->setFocus();
    dialog->resize(600, 0);
    dialog->open();
}

Result<> HolidaysDialog::replace(const std::optional<Holiday> &old,
                                 const std::optional<Holiday> &holiday)
{
    return m_controller.seat().edit([&](RackConfig &config) -> Result<> {
        QList<Holiday> &all = config.holidays;
        qsizetype place = old ? all.indexOf(*old) : all.size();
        if (place < 0)
            return Error{tr("Someone has changed that holiday meanwhile.")};
        if (!old && all.size() >= Holiday::maxCount)
            return Error{tr("A rack may have %1 holidays at most.").arg(Holiday::maxCount)};
        if (old)
            all.removeAt(place);
        while (!old && holiday && place > 0 && all[place - 1].from > holiday->from)
            --place;
        if (holiday)
            all.insert(place, *holiday);
        return {};
    });
}

} // namespace rackpanel::ui
