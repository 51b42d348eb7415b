#pragma once

#include "core/base/result.h"

#include <QDialog>
#include <QDialogButtonBox>
#include <QVBoxLayout>

#include <functional>

class QLineEdit;
class QListWidget;
class QTreeWidget;

namespace rackpanel::ui {

class DialogBody;
class PlainLabel;

/// A dialog that deletes itself, and stays open with what was typed if its work is refused. Its
/// buttons are on the screen, however small that is.
class Dialog : public QDialog
{
    Q_OBJECT

public:
    using Work = std::function<Result<>()>;

    Dialog(const QString &title, QWidget *parent);

    QVBoxLayout &body();
    QDialogButtonBox &buttons() { return *m_buttons; }
    /// Adds Cancel and the default button, which does nothing yet.
    QPushButton *addVerb(const QString &verb);
    /// Adds Cancel and a button that does `work`, then closes.
    QPushButton *setWork(const QString &verb, const Work &work);
    void addText(const QString &text);
    /// Adds text in a muted colour.
    void addHint(const QString &text);
    /// Adds a prompt and a field for one line of text, which is `field` if that is given.
    QLineEdit *addField(const QString &prompt, const QString &text, QLineEdit *field = nullptr);
    /// Opens it so that Enter cancels, as Escape does.
    void openOnCancel();
    /// Disables the fields and says why, until it is called with no reason.
    void setWaiting(const QString &reason);
    bool isWaiting() const;
    /// Adds a button that does something within the dialog.
    void addButton(const QString &text, const std::function<void()> &act);
    /// Shows the error, or clears the last one. Returns whether there was none.
    template <typename T>
    bool check(const Result<T> &result)
    {
        showError(result.error().text);
        return bool(result);
    }
    void showError(const QString &text);
    /// From now on, Escape and closing ask first. Fields that are typed in see to this themselves.
    void noteEdit() { m_isEdited = true; }
    void noteSave() { m_isEdited = false; }
    /// What F1 shows; see showManual(). By default it is the page of the dialog beneath.
    void setManualPage(const QString &page) { m_manualPage = page; }
    QString manualPage() const;

    void setVisible(bool visible) override;

protected:
    void keyPressEvent(QKeyEvent *event) override;
    void closeEvent(QCloseEvent *event) override;
    bool event(QEvent *event) override;

private:
    /// Grows to what the contents need, but never beyond the screen.
    void fit();
    void watchFields();
    /// Returns whether leaving would drop what the user has entered. If so, it asks.
    bool asksBeforeLeaving();

    bool m_isEdited = false;
    QString m_manualPage;
    DialogBody *m_body;
    PlainLabel *m_error;
    PlainLabel *m_waiting;
    QDialogButtonBox *m_buttons;
};

/// Stores a field only if the user changed it, so that an edit made outside meanwhile survives.
template <typename T>
void takeIfEdited(T &stored, const T &atOpening, const T &now)
{
    if (now != atOpening)
        stored = now;
}

/// Asks before something that cannot be taken back. Enter and Escape both cancel.
Dialog *confirm(QWidget *parent, const QString &title, const QString &question, const QString &verb,
                const std::function<void()> &then);
/// Shows text that can be scrolled and copied.
void showText(QWidget *parent, const QString &title, const QString &text);

enum class FileUse { Open, Save };
/// `start` is a folder or a suggested file; `suffix` is without its dot. To open, it may be
/// several, with spaces between.
void askFile(QWidget *parent, FileUse use, const QString &title, const QString &start,
             const QString &suffix, const std::function<void(const QString &)> &then);

/// A list of sentences, of which none can be chosen.
QListWidget *createLineList(const QString &name, const QStringList &lines = {});
void setLines(QListWidget &list, const QStringList &lines);
/// A flat list with columns.
QTreeWidget *createTable(const QString &name, const QStringList &headers);

} // namespace rackpanel::ui
