package kernel

import (
	"bytes"
	"crypto/hmac"
	"crypto/rand"
	"crypto/sha1"
	"crypto/sha256"
	"crypto/sha512"
	"encoding/hex"
	"encoding/json"
	"errors"
	"fmt"
	"hash"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/cahier-go/cahier/kernel/internal/socket"
)

const (
	protocolVersion = "5.3"
	delimiter       = "<IDS|MSG>"
	// maxRemembered is how many signatures are kept, at least, to spot a
	// message that is sent again. It is Jupyter's own figure.
	maxRemembered = 1 << 16
)

// A messageType is the msg_type of a header, such as "execute_request".
type messageType string

type header struct {
	ID       string      `json:"msg_id"`
	Session  string      `json:"session"`
	Username string      `json:"username"`
	Date     string      `json:"date"`
	Type     messageType `json:"msg_type"`
	Version  string      `json:"version"`
}

// A request is a message that has been received and found authentic.
type request struct {
	kind    messageType
	header  []byte // as it came, to be quoted as the parent of what it causes
	content []byte

	route   socket.Frames // the frames before the delimiter
	from    socket.Identity
	channel *socket.Socket
}

// A codec signs and checks the messages of one kernel.
type codec struct {
	key     []byte // empty if messages are not signed
	hash    func() hash.Hash
	session string
	sent    atomic.Int64

	mu            sync.Mutex
	recent, older map[string]bool // signatures seen
}

func newCodec(scheme, key string) (*codec, error) {
	c := &codec{key: []byte(key), session: rand.Text(), recent: map[string]bool{}}
	switch scheme {
	case "hmac-sha256", "":
		c.hash = sha256.New
	case "hmac-sha384":
		c.hash = sha512.New384
	case "hmac-sha512":
		c.hash = sha512.New
	case "hmac-sha1":
		c.hash = sha1.New
	default:
		return nil, fmt.Errorf("the signature scheme %q is not supported: set Jupyter's Session.signature_scheme to hmac-sha256", scheme)
	}
	return c, nil
}

func (c *codec) sign(parts socket.Frames) []byte {
	if len(c.key) == 0 {
		return nil
	}
	mac := hmac.New(c.hash, c.key)
	for _, part := range parts {
		mac.Write(part)
	}
	return hex.AppendEncode(nil, mac.Sum(nil))
}

// encode returns the frames of a message that parent, which may be nil, caused.
func (c *codec) encode(route socket.Frames, parent *request, kind messageType, content any) socket.Frames {
	parts := socket.Frames{
		marshal(header{
			ID:       fmt.Sprint(c.session, "_", c.sent.Add(1)),
			Session:  c.session,
			Username: "kernel",
			Date:     time.Now().UTC().Format("2006-01-02T15:04:05.000000Z"),
			Type:     kind,
			Version:  protocolVersion,
		}),
		[]byte("{}"),
		[]byte("{}"),
		marshal(content),
	}
	if parent != nil {
		parts[1] = parent.header
	}
	return slices.Concat(route, socket.Frames{[]byte(delimiter), c.sign(parts)}, parts)
}

func marshal(value any) []byte {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false) // or an SVG would swell
	if err := encoder.Encode(value); err != nil {
		panic(err) // the contents are this package's own plain types
	}
	return bytes.TrimSuffix(data.Bytes(), []byte("\n"))
}

func (c *codec) decode(frames socket.Frames) (*request, error) {
	at := slices.IndexFunc(frames, func(frame []byte) bool { return string(frame) == delimiter })
	if at < 0 || len(frames) < at+6 {
		return nil, errors.New("it is not a Jupyter message")
	}
	signature, parts := frames[at+1], frames[at+2:at+6]
	if len(c.key) > 0 {
		if !hmac.Equal(signature, c.sign(parts)) {
			return nil, errors.New("its signature is wrong")
		}
		if !c.isNew(string(signature)) {
			return nil, errors.New("it has been sent before")
		}
	}
	var h struct {
		Type messageType `json:"msg_type"`
	}
	if err := json.Unmarshal(parts[0], &h); err != nil || h.Type == "" {
		return nil, errors.New("its header has no type")
	}
	return &request{kind: h.Type, header: parts[0], content: parts[3], route: frames[:at]}, nil
}

func (c *codec) isNew(signature string) bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.recent[signature] || c.older[signature] {
		return false
	}
	if len(c.recent) == maxRemembered {
		c.recent, c.older = map[string]bool{}, c.recent
	}
	c.recent[signature] = true
	return true
}
