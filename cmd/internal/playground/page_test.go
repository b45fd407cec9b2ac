package playground

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
)

// A page is a tab of a browser of its own.
type page struct {
	t   *testing.T
	ctx context.Context
}

func findBrowser(t *testing.T) string {
	t.Helper()
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome", "chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("this test needs a browser: install chromium")
	return ""
}

// newPage starts a browser. An exception in the page fails the test.
func newPage(t *testing.T) page {
	t.Helper()
	options := append(chromedp.DefaultExecAllocatorOptions[:],
		chromedp.ExecPath(findBrowser(t)), chromedp.WindowSize(1366, 900), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true))
	ctx, closeBrowser := chromedp.NewExecAllocator(context.WithoutCancel(t.Context()), options...)
	t.Cleanup(closeBrowser)
	ctx, closeTab := chromedp.NewContext(ctx)
	t.Cleanup(closeTab)
	must(0, chromedp.Do(ctx))(t)
	must(0, chromedp.Listen(ctx, func(event any) {
		if thrown, ok := event.(*runtime.EventExceptionThrown); ok {
			t.Errorf("exception in the page: %+v", thrown.ExceptionDetails.Exception)
		}
	}))(t)
	return page{t, ctx}
}

func (p page) do(actions ...chromedp.Action[chromedp.Void]) {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	must(0, chromedp.Do(ctx, actions...))(p.t)
}

func (p page) open(url string) {
	p.t.Helper()
	p.do(chromedp.Navigate(url))
	p.waitFor("body[data-open]")
}

func (p page) reload() {
	p.t.Helper()
	p.do(chromedp.Reload())
	p.waitFor("body[data-open]")
}

func (p page) click(selector string) {
	p.t.Helper()
	p.waitFor(selector)
	p.do(chromedp.Click(chromedp.CSS(selector)))
}

func (p page) press(keys string, modifiers ...chromedp.Modifier) {
	p.t.Helper()
	p.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// eval returns the value of a JavaScript expression as text.
func (p page) eval(expression string) string {
	p.t.Helper()
	ctx, cancel := context.WithTimeout(p.ctx, patience)
	defer cancel()
	return must(chromedp.Run(ctx, chromedp.Evaluate[string]("String("+expression+")")))(p.t)
}

// waitUntil waits for the value of an expression to have some text in it.
func (p page) waitUntil(expression, part string) {
	p.t.Helper()
	for deadline := time.Now().Add(patience); ; time.Sleep(30 * time.Millisecond) {
		got := p.eval(expression)
		if strings.Contains(got, part) {
			return
		}
		if time.Now().After(deadline) {
			p.t.Fatalf("%s is %q, without %q", expression, got, part)
		}
	}
}

func (p page) waitFor(selector string) {
	p.t.Helper()
	p.waitUntil(fmt.Sprintf("document.querySelector(%q) !== null", selector), "true")
}

func (p page) waitForText(selector, part string) {
	p.t.Helper()
	p.waitUntil(fmt.Sprintf("document.querySelector(%q)?.textContent", selector), part)
}

func (p page) count(selector string) string {
	p.t.Helper()
	return p.eval(fmt.Sprintf("document.querySelectorAll(%q).length", selector))
}

func (p page) script() string {
	p.t.Helper()
	return p.eval(`document.querySelector("#script textarea").value`)
}

// paste replaces all that is in a field, which keeps the focus.
func (p page) paste(selector, text string) {
	p.t.Helper()
	p.do(chromedp.Focus(chromedp.CSS(selector)))
	p.eval("document.activeElement.select()")
	must(chromedp.Call(p.ctx, input.InsertText, input.InsertTextParams{Text: text}))(p.t)
}
