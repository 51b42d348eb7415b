#include "ui/automation/holidays_dialog.h"

#include "core/room/edits.h"
#include "ui/widgets/controls.h"
#include "ui/widgets/local_text.h"
#include "ui/widgets/plain_text.h"
#include "ui/widgets/read_field.h"

#include <QFormLayout>
#include <QTreeWidget>

namespace rackpanel::ui {

HolidaysDialog::HolidaysDialog(WindowController &controller, QWidget *parent)
    : EditDialog(tr("Holidays"), controller, parent),
      m_table(
          createTable(tr("Holidays"), {tr("First day"), tr("Last day"), tr("Length"), tr("Name")}))
{
    addHint(tr("Each entry of the schedule says whether it runs on these days."));
    body().addWidget(m_table, 1);
    const auto editCurrent = [this] {
        if (current())
            editHoliday(current());
    };
    addButton(tr("&Add…"), [this] { editHoliday({}); });
    addButton(tr("&Edit…"), editCurrent);
    addButton(tr("&Remove"), [this] {
        if (check(current() ? Result<>() : Error{tr("Select a holiday first.")}))
            save(replaceHoliday(current(), {}));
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
    for (const Holiday &holiday : controller().config().holidays) {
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
    return row < 0 ? std::nullopt : std::optional(controller().config().holidays.at(row));
}

void HolidaysDialog::editHoliday(const std::optional<Holiday> &old)
{
    const Holiday shown = old.value_or(Holiday());
    auto *dialog = new EditDialog(old ? tr("Edit Holiday") : tr("Add Holiday"), controller(), this);
    auto *from = new DateField("from", shown.from);
    auto *until = new DateField("until", shown.until == shown.from ? QDate() : shown.until,
                                tr("Only that day"));
    QLineEdit *name = createLineEdit("name", shown.name, tr("For example: Winter break"));
    auto *form = new QFormLayout;
    form->addRow(tr("&First day"), from);
    form->addRow(tr("&Last day"), until);
    form->addRow(tr("&Name"), name);
    dialog->body().addLayout(form);
    dialog->setEdit(tr("Save"), [old, shown, from, until, name]() -> Result<RoomEdit> {
        const Result<QDate> first = from->date();
        const Result<QDate> last = until->text().isEmpty() ? first : until->date();
        if (!first || !last)
            return (first ? last : first).error();
        if (*last < *first)
            return Error{tr("The last day is before the first.")};
        Json origin = shown.origin;
        origin.moveToNote(
            [&shown](const Json &member) { return concern(shown.doubts, member.key); });
        return replaceHoliday(old, Holiday{*first, *last, name->text().trimmed(), {}, origin});
    });
    from->setFocus();
    dialog->resize(600, 0);
    dialog->open();
}

} // namespace rackpanel::ui
